-- PostgreSQL writes a view in words of its own. Each of these comes out of pg_dump in another spelling.
create schema spelled;
set search_path = spelled;
create table t (id integer primary key, s text, v varchar(9), n numeric, at timestamp, doc jsonb, list integer[]);
insert into t values (1, 'a_c', 'Abc', -1.5, '2024-02-29 13:14:15', '{"a": {"b": [1, 2]}}', '{1,2}'), (2, null, '', 0, null, null, null);

create view likes as select id, s like 'a%' as a, s not like 'a%' as b, v ilike 'a%' as c, v not ilike 'a%' as d from t;
create view escapes as select id, s like 'a!_c' escape '!' as a, s not ilike 'A#_C' escape '#' as b from t;
create view like_any as select id, s like any (array['a%', 'b%']) as a, s not ilike all (array['A%']) as b from t;
create view patterns as select id, s similar to 'a%' as a, s not similar to '(a|b)%' as b, v ~* '^a' as c, v !~ 'b' as d from t;
create view pieces as
    select id, substring(s from 2 for 1) as a, substring(s, 2) as b, substring(s from '_.') as c, position('c' in s) as d,
           overlay(s placing 'x' from 2) as e, left(v, 1) as f, right(v, 1) as g from t;
create view trims as select id, trim(leading 'a' from s) as a, trim(trailing from s) as b, trim(both 'c' from v) as c from t;
create view tests as
    select id, s is not distinct from v as a, n between symmetric 1 and -2 as b, (n > 0) is not unknown as c,
           v not in ('x', 'y') as d, v in (s, 'y') as e, -n as f, -1 as g, nullif(n, 0) as h, greatest(n, id) as i,
           case id when 1 then 'one' end as j, null as k, 2 ^ id as l, 10000000000 as m, s collate "C" as o from t;
create view times as
    select id, extract(epoch from at) as a, date_trunc('month', at) as b, at at time zone 'Asia/Tokyo' as c,
           at + interval '1' day as d, at::date as e, to_char(at, 'YYYY') as f, at < localtimestamp(2) as g,
           at < current_timestamp(0) as h, (at, at) overlaps (at, interval '1 hour') as i from t;
create view documents as
    select id, doc #>> '{a,b,0}' as a, doc['a']['b'] as b, doc ? 'a' as c, jsonb_extract_path_text(doc, 'a', 'b') as d,
           jsonb_build_object('k', id) as e, list[1] as f, list[1:1] as g, list || 3 as h, concat_ws('-', s, v) as i from t;
create view pairs as select id, (id, n) > (1, 0) as a, (id, s) = (1, 'a_c') as b, (id, s) in (select id, s from t) as c from t;
create view subqueries as
    select id, id = any (select id from t) as a, id > all (select id from t) as b, id not in (select 1) as c,
           array(select id from t order by id) as d, (select max(n) from t) as e from t;
create view listed as values (1, 'a'), (2, 'b');
create view listed_in_from as select * from (values (1, 'a'), (2, 'b')) v (n, s);
create view sorted_list as values (2), (1) order by 1 limit 1;
create view series as select g, u.*, e.key from t, generate_series(1, 2) g, unnest(list) with ordinality u, jsonb_each(doc) e;
create view joins as select id, b.s from t a join t b using (id) natural left join (select 1 as id) c cross join lateral (select a.n) l;
create view full_join as select id from t a full join (select 3 as id) b using (id);
create view by_key as select t.id, t.s, count(*) from t group by t.id having count(*) > 0;
create view aggregates as
    select string_agg(distinct s, ',' order by s desc) as a, array_agg(id order by id) filter (where id > 0) as b,
           percentile_cont(0.5) within group (order by id) as c from t;
create view windows as
    select id, sum(n) over w as a, lag(id, 1, 0) over (w rows between 1 preceding and current row) as b
    from t window w as (order by id desc nulls last);
create view counted as with recursive c (n) as (select 1 union all select n + 1 from c where n < 3) select n from c;
create view sets as (select id from t order by id offset 1 fetch first 1 row with ties) union select 5 except select 1;
