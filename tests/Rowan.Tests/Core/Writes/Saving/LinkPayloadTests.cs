using static Rowan.Tests.Core.Writes.Press;

namespace Rowan.Tests.Core.Writes;

public sealed class LinkPayloadTests
{
    private const string Links = "select book_id, tag_id, rank from book_tag order by 1, 2";

    [Theory, Engines]
    public async Task A_link_that_is_written_as_an_entity_shows_in_the_loaded_collections(Engine engine)
    {
        await using var store = await OpenFilled(engine);
        await using var work = store.Db.BeginWork();
        var (book, tags) = (work.Set<Book>().Include(b => b.Tags).Single(b => b.Id == 1), work.Set<Tag>().Include(t => t.Books).OrderBy(t => t.Id).ToList());
        work.Add(new BookTag { BookId = 1, TagId = 2, Rank = 3 });
        work.Remove(work.Find<BookTag>(1, 1)!);

        Assert.Equal(2, work.SaveChanges());

        Assert.Equal("1,2,3", await store.Rows(Links));
        Assert.Equal((tags[1], book, 0), (Assert.Single(book.Tags), Assert.Single(tags[1].Books), tags[0].Books.Count));
        Assert.Equal(0, work.SaveChanges());
    }

    [Theory, Engines]
    public async Task A_link_that_is_added_both_ways_keeps_its_payload(Engine engine)
    {
        await using var store = await OpenFilled(engine);
        await using var work = store.Db.BeginWork();
        work.Find<Book>(2)!.Tags.Add(work.Find<Tag>(2)!);
        work.Add(new BookTag { BookId = 2, TagId = 2, Rank = 3 });

        work.SaveChanges();

        Assert.Equal("1,1,7; 2,2,3", await store.Rows(Links));
    }

    [Theory, Engines]
    public async Task The_entity_of_a_link_that_a_collection_removed_can_be_added_again(Engine engine)
    {
        await using var store = await OpenFilled(engine);
        await using var work = store.Db.BeginWork();
        var (book, link) = (work.Set<Book>().Include(b => b.Tags).Single(b => b.Id == 1), work.Find<BookTag>(1, 1)!);
        book.Tags.Clear();
        work.SaveChanges();

        link.Rank = 2;
        work.Add(link);
        work.SaveChanges();

        Assert.Equal("1,1,2", await store.Rows(Links));
        Assert.Single(book.Tags);
    }
}
