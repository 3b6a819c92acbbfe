using System.Linq.Dynamic.Core;

namespace Rowan.Services.Tests.Libraries;

public sealed class DynamicLinqTests
{
    [Theory]
    [Engines("Age > @0 and Country != null")]
    [Engines("Name.StartsWith(\"A\") or Nickname == null")]
    [Engines("Books.Any(Price > 10 && Year >= 2001)")]
    [Engines("Books.Count() > 1 && Level == \"High\"")]
    [Engines("np(Mentor.Name, \"none\") == \"Ann\"")]
    [Engines("Id in (1, 4, 8) && Joined < DateTime(2020, 1, 1)")]
    [Engines("@1.Contains(Id) && iif(Active, Age, 0) > 20")]
    public Task A_filter_and_an_order_in_text_give_what_they_give_in_memory(Engine engine, string filter) =>
        Shop.CheckOrdered(engine, s => s.Authors.Where(filter, 30, new List<int> { 1, 2, 7 }).OrderBy("Age desc, Id").Select(a => a.Id));

    [Theory, Engines]
    public async Task Projections_groups_and_terminals_work_on_an_untyped_query(Engine engine)
    {
        var db = await Shop.Open(engine);

        Assert.Equal(Summarise(ShopData.Books.AsQueryable()), Summarise(db.Set<Book>()));

        static string Summarise(IQueryable books)
        {
            var years = books.GroupBy("Year").Select("new (Key as Year, Count() as Books, Max(Pages) as Pages)").OrderBy("Year").Skip(1).Take(3);
            return $"{string.Concat(years.ToDynamicList())} {years.Count()} {books.Any("Year > 2020")} {books.OrderBy("Id").Select("Title").First()}";
        }
    }
}
