using System.Data.Common;
using static Rowan.Tests.Core.Writes.Press;

namespace Rowan.Tests.Core.Writes;

public sealed class RefusedWriteTests
{
    [Theory, Engines]
    public async Task A_broken_constraint_names_the_class_and_table_that_were_written(Engine engine)
    {
        await using var store = await OpenFilled(engine);
        await using var work = store.Db.BeginWork();
        work.Remove(new Tag { Id = 1 });

        var insert = Assert.Throws<ConstraintViolationException>(() => store.Db.Insert(new Book { Title = "Lost", AuthorId = 99 }));
        var delete = Assert.Throws<ConstraintViolationException>(() => work.SaveChanges());

        Assert.EndsWith("It was asked to insert Book (table 'book').", insert.Message);
        Assert.EndsWith("It was asked to delete Tag (table 'tag').", delete.Message);
        Assert.Equal(ConstraintKind.ForeignKey, delete.Kind);
        Assert.IsAssignableFrom<DbException>(delete.InnerException);
    }

    [Fact]
    public async Task A_statement_in_a_transaction_that_PostgreSQL_gave_up_says_how_to_go_on()
    {
        await using var store = await OpenFilled(Engine.PostgreSql);
        await using var work = store.Db.BeginWork();
        await using var transaction = await work.BeginTransactionAsync();
        Assert.Throws<ConstraintViolationException>(() => work.Insert(new Tag { Label = "old" }));

        Assert.Contains("nested transaction", Assert.Throws<InvalidOperationException>(() => work.Insert(new Tag { Label = "next" })).Message);
        Assert.Contains("nested transaction", Assert.Throws<InvalidOperationException>(() => work.Set<Tag>().ToList()).Message);
    }
}
