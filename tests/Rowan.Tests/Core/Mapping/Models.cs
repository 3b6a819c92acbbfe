namespace Rowan.Tests.Core.Mapping;

/// <summary>Models of a database that is never opened.</summary>
internal static class Models
{
    public static Model Build(Action<ModelBuilder>? map = null)
    {
        using var db = RowanDatabase.Create(o => o.UseSqlite("Data Source=:memory:").UseModel(map ?? (_ => { })));
        return db.Model;
    }

    public static EntityMap Of<T>(Action<ModelBuilder>? map = null) => Build(map).Entity<T>();

    /// <summary>Asserts that a class cannot be mapped, and that the message has each of these parts.</summary>
    public static void Refused<T>(Action<ModelBuilder>? map, params string[] parts) => Mentions(Assert.Throws<MappingException>(() => Of<T>(map)), parts);

    public static void Mentions(Exception error, params string[] parts) => Assert.All(parts, part => Assert.Contains(part, error.Message));

    public static string Names(this IEnumerable<ColumnMap> columns) => string.Join(" ", columns.Select(c => c.Name));

    public static NavigationMap Navigation(this EntityMap entity, string name) => entity.Navigations.Single(n => n.Member.Name == name);

    /// <summary>A navigation's key as <c>book.author_id > author.id</c>.</summary>
    public static string Follows(this EntityMap entity, string navigation)
    {
        var key = entity.Navigation(navigation).ForeignKey;
        return $"{key.Dependent.Table}.{key.Columns.Names()} > {key.Principal.Table}.{key.PrincipalColumns.Names()}";
    }
}
