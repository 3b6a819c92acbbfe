using System.Reflection;
using Rowan.Core.Schema;

namespace Rowan.Core.Mapping;

/// <summary>
/// Maps one class on its own: its table, columns and key, and which members are navigations.
/// Settings win over the catalog, and that over conventions.
/// </summary>
internal sealed class ClassMapper(ModelSettings model, Func<Type, bool> isScalar, LiveSchema? schema)
{
    private readonly NullabilityInfoContext _annotations = new();

    public Draft Map(Type type)
    {
        if (!IsEntity(type) || type.IsAbstract)
        {
            throw new MappingException($"{Names.Show(type)} cannot be mapped to a table: "
                + "that takes a class of your own that is not abstract and is not stored in a single column.");
        }

        var settings = model.For(type);
        var table = schema?.TableFor(type, settings);
        var members = Members.Of(type).ToList();
        var name = table?.Name ?? settings.Table ?? model.Naming.Spell(Names.Of(type));
        var entity = new EntityMap(type, name, settings.Schema ?? (table is { IsInDefaultSchema: false } ? table.Schema : null))
        {
            Construction = Construction.Choose(type, members),
            IsReadOnly = settings.IsReadOnly,
            IsRecord = type.GetMethod("<Clone>$") is not null,
            InferredFrom = table,
        };

        var (columns, navigations) = (new List<MemberInfo>(), new List<NavigationDraft>());
        foreach (var member in members.Where(m => !settings.Ignored.Contains(m.Name)))
        {
            var isNamed = IsNamed(member.Name, settings);
            if (!isNamed && !member.IsPublic()) continue;

            var isSettable = member.HasSetter() || entity.Construction.Arguments.Contains(member);
            if (!settings.Properties.ContainsKey(member.Name) && AsNavigation(entity, member) is { } navigation)
            {
                if (isSettable || ((isNamed || navigation.IsCollection || navigation.IsLazy) && member.BackingField() is not null))
                {
                    navigations.Add(Checked(navigation));
                }
            }
            else if (isSettable || (isNamed && member.BackingField() is not null))
            {
                columns.Add(member);
            }
        }

        entity.Columns = [.. columns.Select((member, index) => MapColumn(entity, index, member, settings, columns))];
        CheckColumns(entity, settings);
        entity.Key = settings.Key is { } key ? entity.ColumnsOf(key, "HasKey") : InferredKey(entity) ?? ConventionalKey(entity);
        return new(entity, settings, navigations);
    }

    private static bool IsNamed(string member, EntitySettings settings) =>
        settings.Properties.ContainsKey(member) || settings.Key?.Contains(member) == true || settings.Relationships.Any(r => r.Navigation == member);

    // The framework's own classes are never entities. A member of such a type is a column, and is refused if the engine cannot store it.
    private bool IsEntity(Type type) =>
        !type.IsValueType && !type.IsArray && !type.ContainsGenericParameters && !type.IsSubclassOf(typeof(Delegate))
        && type.Assembly.GetName().Name?.StartsWith("System.", StringComparison.Ordinal) != true
        && (model.Names(type) || !isScalar(type));

    private NavigationDraft? AsNavigation(EntityMap entity, MemberInfo member)
    {
        var type = member.ValueType();
        if (type.IsValueType || type == typeof(string) || model.Coercions.ContainsKey(type)) return null;
        if (type.IsMadeFrom(typeof(Ref<>))) return new(entity, member, type.GenericTypeArguments[0], isCollection: false);
        if (type.ElementType() is { } element && !model.Names(type))
        {
            return IsEntity(element) ? new(entity, member, element, isCollection: true) : null;
        }

        return IsEntity(type) ? new(entity, member, type, isCollection: false) : null;
    }

    private static NavigationDraft Checked(NavigationDraft navigation)
    {
        var type = (navigation.Member.Writable() ?? navigation.Member).ValueType();
        return !navigation.IsCollection || navigation.IsLazy || Collections.CanCreate(type, navigation.Target)
            ? navigation
            : throw new MappingException($"{navigation} is a {Names.Show(type)}, which Rowan cannot fill. "
                + "Make it a List, a HashSet, an array, one of their interfaces or a Many.");
    }

    private ColumnMap MapColumn(EntityMap entity, int index, MemberInfo member, EntitySettings settings, List<MemberInfo> siblings)
    {
        var property = settings.Properties.GetValueOrDefault(member.Name) ?? new();
        var type = member.ValueType();
        if (property.IsRequired == false && !type.CanBeNull())
        {
            throw new MappingException($"{entity}.{member.Name} is marked IsRequired(false), but a {type.Name} cannot be null. Make it a {type.Name}?.");
        }

        var found = property.Column is null && entity.InferredFrom is { } table
            ? LiveSchema.ColumnsFor(
                table, entity.ClrType, member.Name, siblings.Select(m => settings.Properties.GetValueOrDefault(m.Name)?.Column ?? m.Name))
            : [];
        var isNullable = !property.IsRequired ?? IsAnnotatedNullable(member);
        return new(entity, index, property.Column ?? (found is [var only] ? only : model.Naming.Spell(member.Name)), type)
        {
            Member = member,
            Rivals = found.Count > 1 ? found : [],
            IsNullable = isNullable ?? true,
            StatesNullability = isNullable is not null,
            ColumnType = property.ColumnType,
            Converter = property.Converter ?? model.Coercions.GetValueOrDefault(type.NonNullable()),
            JsonOptions = property.JsonOptions,
            IgnoreWrite = property.IgnoreWrite,
            KeepOnReload = property.KeepOnReload,
            IsCanonical = property.IsCanonical,
            IsConcurrencyToken = property.IsConcurrencyToken,
            ValueGeneratedNever = property.ValueGeneratedNever,
            Sequence = property.Sequence,
        };
    }

    private bool? IsAnnotatedNullable(MemberInfo member)
    {
        if (member.ValueType().IsValueType) return member.ValueType().CanBeNull();
        var state = (member is PropertyInfo property ? _annotations.Create(property) : _annotations.Create((FieldInfo)member)).ReadState;
        return state == NullabilityState.Unknown ? null : state == NullabilityState.Nullable;
    }

    private static void CheckColumns(EntityMap entity, EntitySettings settings)
    {
        entity.ColumnsOf(settings.Properties.Keys, "Property");

        // Two members may read one column, as long as only one of them writes it.
        if (entity.Columns.Where(c => !c.IgnoreWrite && c.Rivals.Count == 0).GroupBy(c => c.Name).FirstOrDefault(g => g.Count() > 1) is { } clash)
        {
            throw new MappingException($"{string.Join(" and ", clash)} both map to column '{clash.Key}'. "
                + "Give one another column with HasColumnName, or mark it Ignore or IgnoreWrite.");
        }
    }

    // A class that leaves out part of the table's key cannot tell its rows apart, whatever its members are called.
    private static IReadOnlyList<ColumnMap>? InferredKey(EntityMap entity) =>
        entity.InferredFrom is { PrimaryKey: { Count: > 0 } key } ? entity.ColumnsNamed(key) ?? [] : null;

    private static IReadOnlyList<ColumnMap> ConventionalKey(EntityMap entity)
    {
        var names = entity.ClrType.AndBases().Select(type => Names.Of(type) + "Id").Prepend("Id");
        return names.Select(entity.ColumnLike).FirstOrDefault(column => column is not null) is { } key ? [key] : [];
    }
}
