using Rowan.Core.Schema;

namespace Rowan.Core.Mapping;

/// <summary>Finds the columns by which one class refers to another: as configured, in the catalog, or by their names.</summary>
internal sealed class ForeignKeyFinder(Drafts drafts, Naming naming, LiveSchema? schema)
{
    /// <summary>The key that the user gave by members or by columns.</summary>
    public ForeignKey Configured(EntityMap dependent, EntityMap principal, NavigationDraft? reference, RelationshipSettings settings)
    {
        var referred = Referred(principal, settings.PrincipalMembers, reference?.ToString() ?? dependent.ToString());
        return settings.KeyMembers is { } members
            ? Pair(dependent.ColumnsOf(members, "HasForeignKey"), referred)
            : OnColumns(dependent, settings.KeyColumns!, referred, reference);
    }

    /// <summary>The key that a reference follows, if the catalog or the names of its class's members tell.</summary>
    public ForeignKey? Behind(NavigationDraft reference, string[]? principalMembers = null)
    {
        var (dependent, principal, name) = (reference.Source, drafts[reference.Target], reference.Member.Name);
        var isAlone = drafts.NavigationsOf(dependent).Count(n => n.Target == reference.Target && !n.IsCollection && n.Key is null) == 1;
        var referred = KeyOrNamed(principal, principalMembers);

        var declared = Declared(dependent, principal);
        if (declared.Where(key => key.Columns.Any(column => LiveSchema.Suggests(column, name, key))).ToList() is [var named])
        {
            return FromCatalog(dependent, principal, named, reference);
        }

        if (ByName(dependent, referred, name) is { } members) return Pair(members, referred);
        if (!isAlone) return null;

        var taken = drafts.NavigationsOf(dependent).Where(n => n.IsOnDependent).Select(n => n.Key!).ToList();
        var free = declared.FindAll(key => !taken.Exists(other => other.Columns.Select(c => c.Name).SequenceEqual(key.Columns)));
        if (free.Count > 1) throw Ambiguous(reference.ToString(), free.Select(key => string.Join(" + ", key.Columns)));
        if (free is [var only]) return FromCatalog(dependent, principal, only, reference);
        return ByClassName(dependent, principal, referred) is { } key && !taken.Contains(key) ? key : null;
    }

    /// <summary>A key in columns that are named after a reference and that no member holds.</summary>
    public ForeignKey HeldBy(NavigationDraft reference, string[]? principalMembers = null)
    {
        var referred = Referred(drafts[reference.Target], principalMembers, reference.ToString());
        var names = referred.Select(part => reference.Member.Name + (referred.Count == 1 ? "Id" : part.Member!.Name));
        var table = reference.Source.InferredFrom;
        var columns = names.Select(name => table?.Columns.FirstOrDefault(c => Names.Alike(c.Name, name))?.Name ?? naming.Spell(name));
        return OnColumns(reference.Source, [.. columns], referred, reference);
    }

    /// <summary>Every key from one class to another that is known so far, or else the one that is named after the principal's class.</summary>
    public IReadOnlyList<ForeignKey> Between(EntityMap dependent, EntityMap principal, string[]? principalMembers = null)
    {
        AddDeclared(dependent, principal);
        var known = drafts.KeysOf(dependent).Where(key => key.Principal == principal).ToList();
        if (known.Count > 0) return known;

        // A class inherits its base's collections, and with them the keys that refer to that base.
        var inherited = drafts.KeysOf(dependent).Where(key => principal.ClrType.IsSubclassOf(key.Principal.ClrType)).ToList();
        if (inherited.Count > 0) return inherited.ConvertAll(Rebase);
        return ByClassName(dependent, principal, KeyOrNamed(principal, principalMembers)) is { } named ? [named] : [];

        ForeignKey Rebase(ForeignKey key) => Pair(key.Columns, principal.ColumnsOf(key.PrincipalColumns.Select(c => c.Member!.Name), key.ToString()));
    }

    /// <summary>Adds the catalog's keys between mapped classes, so that they can be joined with no navigation.</summary>
    public void AddAllDeclared()
    {
        if (schema is null) return;
        var byTable = drafts.All.ToLookup(e => e.Table, StringComparer.OrdinalIgnoreCase);
        foreach (var dependent in drafts.All)
        {
            foreach (var principal in dependent.InferredFrom!.ForeignKeys.SelectMany(key => byTable[key.PrincipalTable]).Distinct())
            {
                if (drafts.Of(dependent) is not null || drafts.Of(principal) is not null) AddDeclared(dependent, principal);
            }
        }
    }

    public ForeignKey OnMembers(EntityMap dependent, string[] members, EntityMap principal) =>
        Pair(dependent.ColumnsOf(members, "Through"), Referred(principal, null, dependent.ToString()));

    public static MappingException Ambiguous(string who, IEnumerable<string> keys) =>
        new($"{who} could follow more than one foreign key: {string.Join(", or ", keys)}. Say which with HasOne(…).WithMany(…).HasForeignKey(…).");

    private void AddDeclared(EntityMap dependent, EntityMap principal)
    {
        foreach (var key in Declared(dependent, principal))
        {
            if (dependent.ColumnsNamed(key.Columns) is not { } columns || principal.ColumnsNamed(key.PrincipalColumns) is not { } referred) continue;

            // Fluent mapping wins: columns that already refer to this class are left as they are.
            if (columns.Zip(referred).All(Match) && !drafts.KeysOf(dependent).Any(k => k.Principal == principal && k.Columns.SequenceEqual(columns)))
            {
                drafts.Add(new(columns, referred));
            }
        }
    }

    private static List<CatalogForeignKey> Declared(EntityMap dependent, EntityMap principal) =>
        [.. dependent.InferredFrom?.ForeignKeys.Where(key => LiveSchema.RefersTo(key, principal.InferredFrom!)) ?? []];

    private ForeignKey FromCatalog(EntityMap dependent, EntityMap principal, CatalogForeignKey key, NavigationDraft reference)
    {
        var referred = principal.ColumnsNamed(key.PrincipalColumns) ?? throw new MappingException(
            $"{reference} follows a foreign key to {string.Join(" + ", key.PrincipalColumns)} of table '{principal.QualifiedTable}', "
            + $"but {principal} has no member for that. Add one.");
        return OnColumns(dependent, key.Columns, referred, reference);
    }

    private ForeignKey? ByClassName(EntityMap dependent, EntityMap principal, IReadOnlyList<ColumnMap> referred)
    {
        var columns = principal.ClrType.AndBases().Select(type => ByName(dependent, referred, Names.Of(type))).FirstOrDefault(found => found is not null);
        return columns is null || columns.SequenceEqual(referred) ? null : Pair(columns, referred);
    }

    // A part of a composite key may keep its own name, as a TenantId that all tables share does.
    private static IReadOnlyList<ColumnMap>? ByName(EntityMap dependent, IReadOnlyList<ColumnMap> referred, string prefix)
    {
        var columns = ColumnLookup.AllOrNull(referred.Select(part => part.Member?.Name is not { } name ? null
            : dependent.ColumnLike(prefix + name)
            ?? (referred.Count == 1 ? dependent.ColumnLike(prefix + "Id") : Names.Alike(name, "Id") ? null : dependent.ColumnLike(name))));
        return columns is not null && columns.SequenceEqual(referred) ? null : columns;
    }

    private static IReadOnlyList<ColumnMap> KeyOrNamed(EntityMap principal, string[]? members) =>
        members is null ? principal.Key : principal.ColumnsOf(members, "HasPrincipalKey");

    private static IReadOnlyList<ColumnMap> Referred(EntityMap principal, string[]? members, string who) =>
        KeyOrNamed(principal, members) is { Count: > 0 } referred ? referred
        : throw new MappingException(
            $"{who} refers to {principal}, which has no key. Give {principal} a member 'Id', or use HasKey or HasPrincipalKey. " +
            "If this is a value and no relationship, use Coerce, AsJson or Ignore on it.");

    private ForeignKey OnColumns(EntityMap dependent, IReadOnlyList<string> names, IReadOnlyList<ColumnMap> referred, NavigationDraft? holder)
    {
        CheckLengths($"{dependent} ({string.Join(" + ", names)})", names.Count, referred);
        return Pair([.. names.Select((name, i) => dependent.ColumnNamed(name) ?? AddHeldColumn(dependent, name, referred[i], holder))], referred);
    }

    private static ColumnMap AddHeldColumn(EntityMap dependent, string name, ColumnMap referred, NavigationDraft? holder)
    {
        if (holder is null)
        {
            throw new MappingException(
                $"{dependent} has no member for column '{name}' and no navigation to {referred.Entity} that could hold its value. Add either.");
        }

        var column = new ColumnMap(dependent, dependent.Columns.Count, name, referred.ClrType.OrNull())
        {
            HeldBy = holder.Member.Name,
            IsNullable = true,
            Converter = referred.Converter,
        };
        dependent.Columns = [.. dependent.Columns, column];
        return column;
    }

    private ForeignKey Pair(IReadOnlyList<ColumnMap> columns, IReadOnlyList<ColumnMap> referred)
    {
        CheckLengths(string.Join(" + ", columns), columns.Count, referred);
        foreach (var (column, target) in columns.Zip(referred).Where(pair => !Match(pair)))
        {
            throw new MappingException(
                $"The foreign key {column} is a {Names.Show(column.ClrType)}, but {target}, which it refers to, is a {Names.Show(target.ClrType)}. " +
                "Give them the same type, or name other members with HasForeignKey or HasPrincipalKey.");
        }

        return drafts.Add(new(columns, referred));
    }

    private static bool Match((ColumnMap Column, ColumnMap Referred) pair)
    {
        var (left, right) = (pair.Column.ClrType.NonNullable(), pair.Referred.ClrType.NonNullable());
        return left == right || (left.IsWholeNumber() && right.IsWholeNumber());
    }

    private static void CheckLengths(string key, int length, IReadOnlyList<ColumnMap> referred)
    {
        if (length != referred.Count)
        {
            throw new MappingException($"The foreign key {key} cannot refer to {string.Join(" + ", referred)}: "
                + "they differ in their number of columns. Name one for each, in the same order.");
        }
    }
}
