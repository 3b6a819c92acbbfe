create type rating as enum ('G', 'PG-13');
create table studios (id serial primary key, code text not null unique);
create table films (
    id bigint generated always as identity primary key,
    studio_code text references studios (code),
    title text not null,
    slug text generated always as (lower(title)) stored,
    rating rating not null,
    tags text[],
    released date);
create table posters (film_id bigint primary key references films, image bytea not null);
create table actors (id int primary key, name text not null);
create table roles (film_id bigint references films, actor_id int references actors, primary key (film_id, actor_id));
create view titles as select title from films;
comment on table films is 'What the cinema shows';

insert into studios (code) values ('ealing');
insert into films (studio_code, title, rating, tags) values ('ealing', 'Tides', 'PG-13', '{sea}');
insert into posters values (1, '\x07');
insert into actors values (1, 'Ann');
insert into roles values (1, 1);
