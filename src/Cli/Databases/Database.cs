using Rowan.Core.Schema;

namespace Rowan.Cli.Databases;

/// <summary>A database that the user named. The tool reads its catalog and never its rows, so its output depends on the schema alone.</summary>
internal abstract class Database
{
    /// <summary>Whether its address chooses the schemas, as a search path does.</summary>
    public virtual bool ChoosesSchemas => false;

    public abstract IReadOnlyList<CatalogTable> ReadTables();

    /// <summary>The C# type for a type that is no enum or array; null if there is none.</summary>
    public abstract Type? ClrTypeOf(CatalogType type);
}
