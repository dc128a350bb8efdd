create schema app;
create type mood as enum ('sad', 'ok', 'happy');
comment on type mood is 'How it goes';
create sequence tick start 5 increment 2;
create table cooks (
    id bigint generated always as identity primary key, email varchar(100) not null unique, m mood default 'ok',
    born date check (born > '1900-01-01'), tags text[] default '{}', price numeric(8, 2) default 0,
    at timestamptz(3) not null default now(), twice numeric generated always as (price * 2) stored);
comment on table cooks is 'Who cooks';
comment on column cooks.email is 'Where to write';
create table recipes (
    id serial primary key, cook bigint not null references cooks on delete cascade deferrable initially deferred,
    title text, n int, constraint once unique nulls not distinct (cook, title));
create index on recipes (lower(title) desc, n) include (cook) where n > 3;
create view plain as select * from recipes where title like 'a%' and n in (1, 2) order by n desc, lower(title) limit 5;
create view busy as
    select c.email, count(*) as n, max(r.title), sum(r.n + 1) * 2 as total, 'x' as mark
    from cooks c left join recipes r on r.cook = c.id and c.email <> '' where m = 'ok' or born is null
    group by 1 having count(distinct n) > 1 order by n;
create view both_ as select id, email::text from cooks union all select cook, null from recipes, tick;
create table app.things (a int, b interval, c inet);
copy app.things from stdin;
1	1 day	::1
1	\N	\N
\.
