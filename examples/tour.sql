-- A tour of Sengi's unique keys. Run it, as often as you like, with
--
--     ./sengi sql shop.db -f examples/tour.sql
--
-- It replaces the tables tour_users and tour_shelf, and leaves them for you to explore.
-- A line "\expect 23505" says that the next statement must break a unique key.
\set QUIET on
set client_min_messages = warning; drop table if exists tour_users, tour_shelf;
create table tour_users (id serial primary key, email text not null, handle text, closed boolean default false);
create table tour_shelf (item text primary key, place int not null);
insert into tour_users (email, handle) values ('ash@example.com', 'ash'), ('birch@example.com', 'ash');
insert into tour_shelf values ('tea', 1), ('jam', 2);
\set ECHO queries

\echo 1. A key on an expression, over some rows only: one open account per address, in any case.
create unique index one_account on tour_users (lower(email)) where not closed;
\expect 23505
insert into tour_users (email) values ('ASH@example.com');
update tour_users set closed = true where email = 'ash@example.com';
insert into tour_users (email) values ('ASH@example.com') returning email, closed;

\echo
\echo 2. A deferred key is checked at commit, so two rows can trade places.
alter table tour_shelf add unique (place) deferrable initially deferred;
begin;
update tour_shelf set place = 2 where item = 'tea';
update tour_shelf set place = 1 where item = 'jam';
commit;
select place, item from tour_shelf order by place;

\echo
\echo 3. A key is built online, while others write. A duplicate stops it; mend the row and go on.
\expect 23505
create unique index concurrently one_handle on tour_users (handle);
update tour_users set handle = 'birch' where email = 'birch@example.com';
reindex index concurrently one_handle;
select indisvalid as one_handle_is_valid from pg_index where indexrelid = 'one_handle'::regclass;
