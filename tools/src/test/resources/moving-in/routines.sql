-- Functions and triggers, with all that orders them in a dump.
create schema audit;
create type audit.deed as enum ('INSERT', 'UPDATE', 'DELETE');
create sequence shelf_codes;
create function next_code(prefix text default 'S') returns text language plpgsql as $$
declare
    n constant bigint := nextval('shelf_codes'); -- a semicolon; in a comment
begin
    return prefix || lpad(n::text, 3, '0');
end;
$$;
create function is_short(varchar) returns boolean language sql immutable strict as 'select length($1) < 9';
create table shelves (
    code text primary key default next_code(),
    label varchar(20) check (is_short(label)),
    edits int not null default 0
);
create table audit.trail (seq serial, deed audit.deed, label text);
create function audit.note() returns trigger language plpgsql security definer set search_path = audit, pg_temp as $body$
begin
    insert into trail (deed, label) values (tg_op::deed, coalesce(new.label, old.label) || $$ isn't $function$ $$ || tg_argv[0]);
    return null;
end
$body$;
create function count_edit() returns trigger language plpgsql as 'begin new.edits := old.edits + 1; return new; end';
create trigger noted after insert or update of label or delete on shelves for each row execute function audit.note('it''s');
create trigger edited before update on shelves for each row when (old.* is distinct from new.*) execute function count_edit();
create trigger resting before update on shelves for each row when (new.edits > 5) execute function count_edit();
alter table shelves disable trigger resting;
create constraint trigger late after delete on shelves deferrable initially deferred for each row execute function audit.note('late');
create view short_shelves as select code, is_short(label) as short from shelves;
create function shorts() returns setof short_shelves language sql stable as 'select * from short_shelves where short';
create view short_codes as select code from shorts();
create function edits_of(wanted text) returns int begin atomic
    select case when edits > 0 then edits end from shelves where code = wanted;
end;
create function sum_of(variadic numbers numeric[], out total numeric) return (select sum(n) from unnest(numbers) n);
create procedure relabel(shelf shelves, inout label text) language sql as $$
    update shelves set label = $2 where code = shelf.code returning label
$$;
comment on function next_code is 'Numbers shelves';
comment on procedure relabel is 'Renames a shelf';
comment on trigger noted on shelves is 'Keeps the trail';
insert into shelves (label) values ('poems'), ('maps');
update shelves set label = 'atlases' where label = 'maps';
