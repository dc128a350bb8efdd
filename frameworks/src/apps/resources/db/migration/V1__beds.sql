create sequence bed_seq increment by 50;
create table bed (
    id bigint primary key,
    name varchar(255) not null constraint bed_name_once unique,
    watered time,
    crops varchar(255)[],
    neighbour_id bigint references bed
);
