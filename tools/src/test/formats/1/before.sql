-- Run before the last checkpoint of the crashed database.

create table every_type (
    id integer primary key, flag boolean unique, small smallint unique, big bigint unique, single real unique,
    twice double precision unique, money numeric(12,2) unique, huge numeric unique, words text unique,
    code varchar(8) unique, raw bytea unique, token uuid unique, day date unique, moment timestamp unique,
    instant timestamptz unique);
insert into every_type values
    (1, true, 32767, 9223372036854775807, 1.5, 1e300, 1234567890.12, 123456789012345678901234567890.123456789,
     'Zoë 語 😀', 'abc', '\x00ff0001', '123e4567-e89b-12d3-a456-426614174000', '2026-12-21',
     '2026-12-21 10:11:12.123456', '2026-12-21 10:11:12.5+02'),
    (2, false, -32768, -9223372036854775807, 'NaN', '-Infinity', -0.01, -0.000000000000000000000000001,
     repeat('long ', 40), '', '\x', 'ffffffff-ffff-ffff-ffff-ffffffffffff', '1900-01-01',
     '1969-12-31 23:59:59', '1999-12-31 23:59:59.999999+00');
insert into every_type (id) values (3);

create table people (
    id bigint generated always as identity primary key,
    email text not null check (email like '%@%'),
    nick varchar(10) default 'anon' || cast(7 as text),
    scrap integer,
    deleted boolean not null default false,
    rank integer unique deferrable initially deferred,
    seat integer,
    badge integer,
    constraint one_seat unique (seat) deferrable,
    constraint one_badge unique nulls not distinct (badge) include (nick));
create unique index live_email on people (lower(email)) where not deleted;
create index by_nick on people (nick desc nulls last, id asc nulls first);
insert into people (email, scrap, deleted, rank, seat, badge) values
    ('Ann@example.org', 1, false, 1, 1, null), ('ann@example.org', 2, true, 2, 2, 2), ('bo@example.org', 3, false, 3, 3, 3);
alter table people drop column scrap;
alter table people add column city text default 'Oslo';

create table posts (
    id serial primary key,
    author bigint references people on delete cascade on update restrict,
    editor bigint references people on delete set null deferrable initially deferred,
    body text,
    picture bytea);
insert into posts (author, editor, body) values (1, 3, repeat('It compresses well. ', 2000)), (3, 1, 'short');
insert into posts (author, body, picture) values (1, repeat(md5('a') || md5('b'), 3), '\x01');

create table queue (n integer primary key, label text);
create index queue_label on queue (label);
insert into queue select g, repeat(md5(cast(g as text)), 12) from generate_series(1, 400) g;

create table noise (n integer primary key, bits uuid, more uuid, note text);
insert into noise select g, cast(md5('a' || g) as uuid), cast(md5('b' || g) as uuid), md5('c' || g) from generate_series(1, 60) g;

begin; insert into noise (n) values (-1); rollback;
