"""Works through psycopg in both forms of value, and fails on the first wrong answer. libpq's variables say where."""
import datetime as dt
import decimal
import ipaddress
import threading
import uuid

import psycopg
from psycopg.types.json import Jsonb

VALUES = [True, 7, 2**40, 10**30, 1.5, decimal.Decimal("-0.0012"), "é😀", b"\0\xff", uuid.uuid4(), dt.date(2024, 2, 29),
          dt.time(1, 2, 3, 4), dt.datetime(1999, 12, 31, 23, 59), dt.datetime(2030, 1, 1, tzinfo=dt.timezone.utc),
          dt.timedelta(days=-3, seconds=5), ipaddress.ip_address("::1"), ipaddress.ip_network("10.0.0.0/8"), [1, None, 3]]


def fails(error, action):
    try:
        action()
    except error as caught:
        return caught
    raise AssertionError(f"no {error.__name__}")


with psycopg.connect(autocommit=True) as db:
    def one(query, *values, **how):
        return db.execute(query, values or None, **how).fetchone()[0]

    for mark, binary in ("%t", False), ("%b", True):
        for value in VALUES:
            assert one("select " + mark, value, binary=binary) == value, (value, binary)
        assert one("select " + mark, Jsonb({"a": [1]}), binary=binary) == {"a": [1]}
    assert one("select row(1, 'a'::text)", binary=True) == (1, "a")

    db.execute("create table py (id int primary key, name text)")
    db.cursor().executemany("insert into py values (%s, %s)", [(i, str(i)) for i in range(20)])
    for i in range(8):
        assert one("select name from py where id = %s", i) == str(i)
    assert one("select count(*) from pg_prepared_statements") > 0

    twice = fails(psycopg.errors.UniqueViolation, lambda: db.cursor().executemany("insert into py values (%s)", [(20,), (1,), (21,)]))
    assert (twice.diag.constraint_name, twice.diag.table_name) == ("py_pkey", "py")
    assert one("select count(*) from py") == 20

    with db.transaction():
        with db.transaction(force_rollback=True):
            db.execute("delete from py")
        with db.cursor("named") as named:
            named.execute("select id from py where id >= %s order by id", [15])
            assert named.fetchmany(2) == [(15,), (16,)]
            assert list(named) == [(17,), (18,), (19,)]

    for number, form in enumerate(["text", "binary"]):
        with db.cursor().copy(f"copy py from stdin (format {form})") as copy:
            copy.set_types(["int4", "text"])
            copy.write_row((100 + number, "a\tb"))
        with db.cursor().copy(f"copy (select * from py where id = {100 + number}) to stdout (format {form})") as copy:
            copy.set_types(["int4", "text"])
            assert list(copy.rows()) == [(100 + number, "a\tb")]

    notices = []
    db.add_notice_handler(lambda notice: notices.append(notice.message_primary))
    db.execute("drop table if exists nothing")
    assert notices == ['table "nothing" does not exist, skipping']

    done = threading.Event()

    def cancel():
        while not done.wait(0.05):
            db.cancel()

    threading.Thread(target=cancel, daemon=True).start()
    fails(psycopg.errors.QueryCanceled, lambda: db.execute("select pg_sleep(1000)"))
    done.set()
print("done")
