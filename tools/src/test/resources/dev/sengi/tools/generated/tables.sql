create extension if not exists citext;
create type mood as enum ('sad', 'calm', 'glad');
create table t (
    id integer primary key, g integer, i integer, b bigint, n numeric, p numeric(8, 2), f double precision, s text, v varchar(12),
    c char(5), ci citext, o boolean, d date, tm time, ts timestamp, tz timestamptz, iv interval, u uuid, y bytea, ip inet, m mood,
    j jsonb, ia integer[], sa text[]);
insert into t values
    (1, 1, 0, 0, 0, 0, 0, '', '', '', '', false, '2024-02-29', '00:00', '2024-02-29 00:00', '2024-03-10 06:30+00', '0', '00000000-0000-0000-0000-000000000001', '', '10.0.0.1', 'sad', '{}', '{}', '{}'),
    (2, 1, 7, 3000000000, 1.50, 12.34, 2.5, 'Ash tree', 'ash', 'ab', 'Ash', true, '1999-12-31', '23:59:59.5', '1999-12-31 23:59:59.999999', '2000-01-01 00:00+00', '1 day', 'ffffffff-0000-0000-0000-000000000001', '\x00ff', '10.0.0.0/8', 'glad', '{"a": 1, "b": [1, 2, {"c": null}], "k": "x"}', '{3,1,2}', '{a,b}'),
    (3, 2, -3, -17, -0.005, -7.50, -0.25, '  a,b,,c ', 'a%b_c', 'ab c', 'ASH', true, '2023-01-01', '12:30', '2023-01-01 12:30:45.25', '2023-11-05 05:59:59+00', '24 hours', '7fffffff-0000-0000-0000-000000000001', 'abc', '::1', 'calm', '[1, "a", true, null, [2]]', '{1,null,1}', '{"a b",NULL,""}'),
    (4, 2, 42, 42, 123456789.123456789, 999.99, 1e10, 'Éclair é', 'birch', 'abcde', 'birch', false, '2020-12-31', '06:07:08', '2020-12-31 06:07:08', '2024-10-27 01:30+00', '1 year 2 mons -3 days 04:05:06.7', '80000000-0000-0000-0000-000000000001', '\x61', '192.168.1.5/24', 'calm', '"a"', '{7}', '{x}'),
    (5, null, null, null, null, null, null, null, null, null, null, null, null, null, null, null, null, null, null, null, null, null, null, null),
    (6, 3, 7, 1, 1.5, 12.34, 0.5, 'it''s 12 o"clock', 'Ash', 'AB', 'Fern', null, '2021-01-03', '12:30', '2021-01-03 00:00:01', '1985-06-15 12:00+00', '-36:00:00', null, null, '2001:db8::1/64', 'glad', '{"a": {"b": 2.50}, "b": "1", "aa": [true]}', '{-1,0,1,2}', '{b,a,c}'),
    (7, 1, 2, -9, 100, 0.01, -8, 'a\b', null, 'ab ', null, true, '2024-01-31', null, '2024-01-31 18:00', null, '1 mon', null, '\x00', '10.0.0.1', null, '12', null, '{a}'),
    (8, 3, null, 5, null, null, 3, 'abcabc', 'ash', null, 'ash', false, null, '18:00', null, '2024-02-29 23:00+00', null, null, null, null, 'sad', 'null', '{2,3}', null);
create index on t (i, id);
create index on t (s text_pattern_ops);
create index on t (lower(v)) where o;
create index on t (ci);
create index on t (iv);
create index on t (c);
create index on t (ts desc);
create index on t using gin (j);
create index on t using gin (ia);
create table w (id integer primary key, g integer, tid integer references t, k integer, z text);
insert into w values (1, 1, 2, 10, 'ash'), (2, 1, 2, 20, 'birch'), (3, 2, 3, 10, null), (4, null, null, 7, 'ash'), (5, 4, 6, null, ''), (6, 2, 6, 2, 'fern');
create index on w (tid);
create view tw as select t.id, t.g, t.i, w.k, w.z from t left join w on w.tid = t.id;
