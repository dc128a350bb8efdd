create table note (
    id bigint generated always as identity primary key,
    title text not null,
    archived boolean not null default false
);
-- A title is used once, whatever its case, until its note is archived.
create unique index note_title_once on note (lower(title)) where not archived;
