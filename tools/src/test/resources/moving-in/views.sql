-- What the views of library.sql give.
copy (select * from shelf order by id) to stdout;
copy (select * from lending.busy order by place) to stdout;
copy (select * from names order by name) to stdout;
