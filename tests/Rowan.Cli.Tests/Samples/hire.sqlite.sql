-- A tool hire shop, with the habits of Sakila and Northwind.
create table brand (brand_id smallint not null, name char(20) not null, last_update timestamp not null, primary key (brand_id));
create table tool (
    tool_id integer not null, title varchar(255) not null, description blob sub_type text default null, made varchar(4) default null,
    brand_id int not null references brand (brand_id), original_brand_id int default null references brand (brand_id),
    rate decimal(4,2) default 4.99 not null, grade varchar(10) default 'A+', last_update timestamp not null, primary key (tool_id));
create trigger tool_inserted after insert on tool begin update tool set last_update = datetime('NOW') where rowid = new.rowid; end;
create trigger tool_updated after update on tool begin update tool set last_update = datetime('NOW') where rowid = new.rowid; end;
create table use (use_id numeric not null primary key, use varchar(25) not null);
create table tool_use (tool_id int not null references tool, use_id int not null references use, last_update timestamp not null, primary key (tool_id, use_id));
create table store (store_id integer primary key, manager_staff_id int not null references staff (staff_id) deferrable initially deferred);
create table staff (staff_id integer primary key, store_id int not null references store (store_id), active char(1) default 'Y' not null, picture blob);

create table [Customers] ([CustomerID] text, [CompanyName] text, [Region] text, primary key (`CustomerID`));
create table [Regions] ([RegionID] integer not null primary key, [RegionDescription] text not null);
create table [Employees] (
    [EmployeeID] integer primary key autoincrement, [BirthDate] date, [Photo] blob, [ReportsTo] integer references [employees] ([employeeid]));
create table [EmployeeRegions] (
    [EmployeeID] integer not null references [Employees], [RegionID] integer not null references [Regions], primary key ("EmployeeID", "RegionID")) without rowid;
create table [Orders] (
    [OrderID] integer not null primary key autoincrement, [CustomerID] text references [Customers] ([CustomerID]), [OrderDate] datetime,
    [ShipVia] integer references [Employees] ([EmployeeID]), [Freight] numeric default 0);
create table [Order Details] (
    [OrderID] integer not null references [Orders], [ToolID] integer not null references tool, [UnitPrice] numeric not null default 0,
    [Quantity] integer not null default 1, [Discount] real not null default 0, primary key ("OrderID", "ToolID"));

create view tool_list as
select t.tool_id as TID, t.title || ' by ' || b.name as name, t.description, case when t.rate > 3 then 'dear' else '' end as notes
from tool t left join brand b on b.brand_id = t.brand_id;
create view [Order Subtotals] as
select [Order Details].OrderID, Sum(([Order Details].UnitPrice * Quantity * (1 - Discount) / 100) * 100) as Subtotal from [Order Details] group by OrderID;
create view [Sales for 1997] as
select Orders.OrderID, [Order Subtotals].OrderID, [Order Subtotals].Subtotal, Orders.OrderDate from Orders join [Order Subtotals] using (OrderID);
create view [Customers and Brands] as select CompanyName, 'Customers' as Relationship from Customers union select name, 'Brands' from brand;
create view [Orders Qry] as select Orders.*, Customers.CompanyName from Orders join Customers using (CustomerID);

begin;
insert into brand values (1, 'Oak', '2006-02-15 05:02:19.000');
insert into tool values (1, 'Long saw', 'Cuts', '2006', 1, 1, 0.99, 'B-2', '2006-02-15 05:03:42.000');
insert into use values (1, 'Wood');
insert into tool_use values (1, 1, '2006-02-15 05:05:03');
insert into store values (1, 1);
insert into staff values (1, 1, '1', x'89504e47');
insert into Customers values ('Val2 ', 'Ann', null);
insert into Regions values (1, 'Eastern   ');
insert into Employees values (1, '1968-12-08', x'', 1);
insert into EmployeeRegions values (1, 1);
insert into Orders values (10248, 'Val2 ', '2016-07-04', 1, 32.38);
insert into [Order Details] values (10248, 1, 42.4, 35, 0.15);
commit;
