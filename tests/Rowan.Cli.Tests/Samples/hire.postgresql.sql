-- A tool hire shop, with the habits of Pagila and AdventureWorks.
create schema people;
create schema trade;
create schema pe;
create extension if not exists citext;
create domain "Name" as varchar(50);
create domain "Flag" as boolean not null;
create domain year as integer check (value between 1901 and 2155);
create domain words as text[];
create type grade as enum ('A', 'A+', 'B-2', '18', 'out of use');

-- Stands in for the function of the uuid-ossp extension, which not every server has.
create function uuid_generate_v1() returns uuid language sql as 'select gen_random_uuid()';

create table people.party (
    partyid serial primary key, rowguid uuid not null default uuid_generate_v1() unique, modifieddate timestamp not null default now());
create table people.person (
    partyid int primary key references people.party, persontype char(2) not null, namestyle "Flag" default false,
    firstname "Name" not null, resume xml, photo bytea, "primary" "Flag" default true);
create table people.emailaddress (
    partyid int references people.person, emailaddressid serial, emailaddress citext, primary key (partyid, emailaddressid));
create table people.unitmeasure (unitmeasurecode char(3) primary key, name "Name" not null, "group" varchar(10));
create table people.address (addressid serial primary key, city text not null, place point);
create table people.shift (
    partyid int references people.person, startdate date, starttime time not null, changed timestamp, primary key (partyid, startdate, changed));
create table trade.address (addressid serial primary key, dock smallint);
create table trade.offer (offerid int, toolid smallint, rate money, primary key (offerid, toolid));
create table trade.orderheader (
    orderid serial primary key, billtoaddressid int not null references people.address, shiptoaddressid int references people.address,
    addressid int references trade.address, unitcode varchar(3) references people.unitmeasure, subtotal numeric not null default 0.00,
    total numeric generated always as (subtotal * 1.25) stored);
create table trade.orderdetail (
    orderid int references trade.orderheader on delete cascade, orderdetailid serial, toolid smallint not null, offerid int not null,
    discount real not null, primary key (orderid, orderdetailid), foreign key (offerid, toolid) references trade.offer);

create table brand (brand_id serial primary key, name char(20) not null, last_update timestamp not null default now());
create sequence tool_numbers;
create table tool (
    tool_id int primary key default nextval('tool_numbers'), title varchar(255) not null, made year, brand_id smallint not null references brand,
    original_brand_id smallint references brand, rate numeric(4,2) not null default 4.99, grade grade default 'A+', features text[], aliases words,
    fulltext tsvector not null, added date not null default ('now'::text)::date, last_update timestamp not null default now());
create trigger indexed before insert or update on tool for each row execute function tsvector_update_trigger('fulltext', 'pg_catalog.english', 'title');
create function touch() returns trigger language plpgsql as $$ begin new.last_update = now(); return new; end $$;
create trigger touched before update on tool for each row execute function touch();
create table use (use_id serial primary key, use text not null);
create table tool_use (tool_id smallint references tool, use_id smallint references use, last_update timestamp not null default now(), primary key (tool_id, use_id));
create table store (store_id serial primary key, manager_staff_id smallint not null unique);
create table staff (staff_id serial primary key, store_id smallint not null references store, reports_to smallint references staff);

create table fee (fee_id serial primary key, staff_id smallint not null references staff, amount numeric(5,2) not null, paid timestamp not null);
create table fee_p2007_01 (check (paid < '2007-02-01'), foreign key (staff_id) references staff) inherits (fee);
create rule routed as on insert to fee where new.paid < '2007-02-01' do instead insert into fee_p2007_01 values (default, new.staff_id, new.amount, new.paid);
create table hire (
    hire_id serial, began timestamptz not null, tool_id int not null references tool, period tsrange, primary key (began, hire_id)) partition by range (began);
create table hire_old partition of hire for values from (minvalue) to ('2022-01-01Z');
create table hire_new partition of hire default;

create view tool_list as select t.tool_id as tid, t.title, t.grade, t.features, b.name as "brand name", t.made from tool t left join brand b using (brand_id);
create view grade_totals as select grade, count(*), avg(made) as mean, array_agg(title) as titles, json_agg(title) as facts from tool_list group by grade;
create materialized view sales_by_staff as select staff_id, sum(amount) as total from fee group by staff_id;
create view pe.p as select partyid as id, * from people.person;
create view pe.a as select addressid as id, addressid, city from people.address;

insert into people.party default values;
insert into people.person values (1, 'EM', false, 'Ann', '<cv xmlns="urn:x"><job/></cv>', '\x', true);
insert into people.emailaddress (partyid, emailaddress) values (1, 'Ann@example.org');
insert into people.unitmeasure values ('KG', 'Kilogram', null);
insert into people.address (city, place) values ('Ely', '(1,2)');
insert into people.shift values (1, '2020-01-02', '07:00', '2020-01-01 10:00:00.123');
insert into trade.address (dock) values (4);
insert into trade.offer values (1, 1, 2.5);
insert into trade.orderheader (billtoaddressid, shiptoaddressid, addressid, unitcode, subtotal) values (1, 1, 1, 'KG', 10.1234);
insert into trade.orderdetail (orderid, toolid, offerid, discount) values (1, 1, 1, 0.15);
insert into brand (name) values ('Oak');
insert into tool (title, made, brand_id, original_brand_id, grade, features, aliases) values ('Long saw', 2006, 1, 1, 'B-2', '{Sharp,"Two hands"}', '{saw}');
insert into use (use) values ('Wood');
insert into tool_use values (1, 1);
insert into store (manager_staff_id) values (1);
insert into staff (store_id, reports_to) values (1, 1);
alter table store add foreign key (manager_staff_id) references staff;
insert into fee (staff_id, amount, paid) values (1, 2.99, '2007-01-15'), (1, 0.99, '2008-01-15');
insert into hire (began, tool_id, period) values ('2021-05-24 22:53:30.5Z', 1, '[2021-05-24,)');
refresh materialized view sales_by_staff;
