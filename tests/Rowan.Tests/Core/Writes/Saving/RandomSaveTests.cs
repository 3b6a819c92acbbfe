using static Rowan.Tests.Core.Writes.Press;

namespace Rowan.Tests.Core.Writes;

public sealed class RandomSaveTests
{
    [Theory, Engines(1), Engines(2), Engines(3)]
    public async Task After_each_save_of_random_edits_the_rows_and_the_objects_show_them_all(Engine engine, int seed)
    {
        await using var store = await OpenFilled(engine);
        await using var work = store.Db.BeginWork();
        var (random, count) = (new Random(seed), 0);
        var (authors, tags) = (work.Set<Author>().Include(a => a.Books).ToList(), work.Set<Tag>().Include(t => t.Books).ToList());
        var wanted = work.Set<Book>().Include(b => b.Tags).ToDictionary(b => b, b => (Author: b.Author!, Tags: b.Tags.ToHashSet()));

        for (var round = 0; round < 25; round++)
        {
            foreach (var book in wanted.Keys.ToList().Where(_ => random.Next(3) == 0)) Edit(book);
            AddBook();
            AddBook();
            work.SaveChanges();

            var expected = Show(wanted.Select(pair => (pair.Key, pair.Value.Author, pair.Value.Tags.AsEnumerable())));
            var stored = store.Db.Set<Book>().Include(b => b.Author).Include(b => b.Tags).ToList();
            Assert.Equal(expected, Show(stored.Select(b => (b, b.Author!, b.Tags.AsEnumerable()))));
            Assert.Equal(expected, Show(wanted.Keys.Select(b => (b, b.Author!, b.Tags.AsEnumerable()))));
            Assert.Equal(expected, Show(authors.SelectMany(a => a.Books, (a, b) => (b, a, tags.Where(t => t.Books.Contains(b))))));
            Assert.DoesNotContain(tags.SelectMany(t => t.Books), book => !wanted.ContainsKey(book));
            Assert.Equal(0, work.SaveChanges());
        }

        void AddBook()
        {
            var (book, author, tag) = (new Book { Title = $"b{++count}" }, SomeAuthor(), SomeTag());
            wanted[book] = (author, [tag]);
            book.Tags.Add(tag);
            Place(book, author);
            if (book.Author is not null) work.Add(book);
        }

        void Edit(Book book)
        {
            var (author, linked) = wanted[book];
            switch (random.Next(5))
            {
                case 0:
                    if (random.Next(2) == 0) work.Remove(book);
                    else author.Books.Remove(book);
                    wanted.Remove(book);
                    break;
                case 1 or 2 when SomeAuthor() is var next && next != author:
                    wanted[book] = (next, linked);
                    Place(book, next);
                    break;
                default:
                    var (tag, fromBook) = (SomeTag(), random.Next(2) == 0);
                    if (linked.Remove(tag)) _ = fromBook ? book.Tags.Remove(tag) : tag.Books.Remove(book);
                    else if (linked.Add(tag) && fromBook) book.Tags.Add(tag);
                    else tag.Books.Add(book);
                    break;
            }
        }

        void Place(Book book, Author author)
        {
            var way = random.Next(3);
            if (way == 0) author.Books.Add(book);
            else if (way == 1 && author.Id != 0 && book.Id != 0) book.AuthorId = author.Id;
            else book.Author = author;
        }

        Author SomeAuthor() => Some(authors, () => new() { Login = $"a{++count}" });

        Tag SomeTag() => Some(tags, () => new() { Label = $"t{++count}" });

        T Some<T>(List<T> known, Func<T> create) where T : class
        {
            if (random.Next(6) > 0) return known[random.Next(known.Count)];
            known.Add(create());
            work.Add(known[^1]);
            return known[^1];
        }
    }

    private static string[] Show(IEnumerable<(Book Book, Author Author, IEnumerable<Tag> Tags)> books) =>
        [.. books.Select(b => $"{b.Book.Title} {b.Author.Login} {string.Join(',', b.Tags.Select(t => t.Label).Order())}").Order()];
}
