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

create extension citext;
create type mood as enum ('low', 'high');
alter type mood add value 'fair' before 'high';
create cast (varchar as mood) with inout as implicit;
alter table every_type
    add padded char(4) unique, add caseless citext unique, add host inet unique, add network cidr unique,
    add clock time(3) unique, add span interval unique, add mood mood unique, add moods mood[] unique,
    add place tid unique, add writer xid, add written json, add document jsonb unique, add path jsonpath,
    add numbers integer[] unique, add texts varchar(5)[], add label name unique, add letter "char" unique,
    add object oid unique;
update every_type set
    padded = 'ab', caseless = 'Zoë', host = '192.0.2.1/24', network = '2001:db8::/32', clock = '10:11:12.345',
    span = '1 year 2 mons 3 days 04:05:06.7', mood = 'fair', moods = '{high,NULL,low}', place = '(1,2)', writer = '7',
    written = '{"b": 1,  "b": 2}', document = '{"a": [1.50, true, null], "b": {"c": "d"}}', path = '$.a[0]',
    numbers = '{1,NULL,-3}', texts = '{"a b",""}', label = 'pg', letter = 'r', object = 4000000000
    where id = 1;
update every_type set clock = '24:00', span = '-1 day', moods = '{}', document = '"text"', numbers = '{}' where id = 2;
insert into every_type (id, huge, day, moment, instant) values (5, 'NaN', 'infinity', '-infinity', 'infinity');

create schema shop;
create sequence shop.numbers as integer start 100 increment -5 minvalue 10 maxvalue 100 cycle;
create table shop.shelves (aisle integer, bay integer, primary key (aisle, bay));
create table shop.items (
    id integer primary key default nextval('shop.numbers'),
    aisle integer,
    bay integer default 1,
    price numeric(8,2),
    taxed numeric generated always as (price * 1.25) stored,
    mood mood default 'low' check (mood <> 'high'),
    tags text[],
    details jsonb,
    sold timestamptz check (cast(sold as date) > '2000-01-01'),
    foreign key (aisle, bay) references shop.shelves on delete set null (bay));
create index item_tags on shop.items using gin (tags);
create index item_details on shop.items using gin (details);
create index item_paths on shop.items using gin (details jsonb_path_ops);
create index item_prices on shop.items using hash (price);
insert into shop.shelves values (1, 1), (1, 2);
insert into shop.items (aisle, price, tags, details) values
    (1, 10, '{red,round}', '{"size": {"cm": 3}}'), (1, -1, array[repeat('long', 80)], '["loose"]');
alter table shop.items add constraint priced check (price > 0) not valid;
create table shop.labels (aisle integer, bay integer);
insert into shop.labels values (9, 9);
alter table shop.labels add foreign key (aisle, bay) references shop.shelves match full not valid;
create view shop.offers as select id, taxed, mood from shop.items where price > 0;
comment on schema shop is 'Where things are sold';
comment on table shop.items is 'For sale';
comment on column shop.items.price is 'Before tax';
comment on column shop.offers.taxed is 'After tax';
comment on constraint priced on shop.items is 'Not yet proved';

create function shop.next_code(prefix text default 'S') returns text language plpgsql as $$
begin
    return prefix || 1;
end $$;
create function shop.is_short(varchar) returns boolean language sql immutable strict as 'select length($1) < 9';
create table shop.racks (code text default shop.next_code(), label varchar(20) check (shop.is_short(label)), edits int default 0);
create function shop.count_edit() returns trigger language plpgsql as 'begin new.edits := old.edits + 1; return new; end';
create function shop.refuse() returns trigger language plpgsql as 'begin raise exception ''%'', tg_argv[0]; end';
create trigger edited before update of label on shop.racks for each row when (old.label <> new.label) execute function shop.count_edit();
create trigger resting before insert on shop.racks for each statement execute function shop.refuse('resting');
alter table shop.racks disable trigger resting;
insert into shop.racks (label) values ('top');
