-- For PostgreSQL: a line for each thing that a database defines, without what Sengi takes and does not keep.
create temporary view own as
    select oid, relkind from pg_class
    where relnamespace::regnamespace::text !~ '^(pg_|information_schema)';
select attrelid::regclass, rank() over (partition by attrelid order by attnum), attname, format_type(atttypid, atttypmod),
       attnotnull, attidentity, attgenerated, pg_get_expr(adbin, adrelid), col_description(attrelid, attnum)
from pg_attribute join own on oid = attrelid left join pg_attrdef on (adrelid, adnum) = (attrelid, attnum)
where attnum > 0 and not attisdropped and relkind in ('r', 'v');
select conrelid::regclass, conname, pg_get_constraintdef(c.oid), obj_description(c.oid, 'pg_constraint')
from pg_constraint c join own on own.oid = conrelid;
select oid::regclass, relkind, obj_description(oid, 'pg_class'), pg_get_indexdef(oid), pg_get_viewdef(oid) from own;
select seqrelid::regclass, seqtypid::regtype, seqstart, seqincrement, seqmin, seqmax, seqcache, seqcycle,
       (select refobjid::regclass from pg_depend where objid = seqrelid and refobjsubid > 0)
from pg_sequence;
select enumtypid::regtype, array_agg(enumlabel order by enumsortorder), obj_description(enumtypid, 'pg_type')
from pg_enum group by enumtypid;
select nspname, obj_description(oid, 'pg_namespace') from pg_namespace where nspname !~ '^pg_';
select pg_get_functiondef(oid), obj_description(oid, 'pg_proc') from pg_proc p
where pronamespace::regnamespace::text !~ '^(pg_|information_schema)'
  and not exists (select from pg_depend where objid = p.oid and deptype = 'e');
select pg_get_triggerdef(oid), tgenabled, obj_description(oid, 'pg_trigger') from pg_trigger where not tgisinternal;
