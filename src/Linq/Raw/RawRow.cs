using System.Linq.Expressions;
using System.Reflection;
using System.Runtime.CompilerServices;
using Rowan.Core.Execution;
using Rowan.Core.Mapping;
using Rowan.Core.Schema;
using Rowan.Core.Sql;
using Rowan.Linq.Binding;
using Rowan.Linq.Binding.Objects;

namespace Rowan.Linq.Raw;

/// <summary>A column that a raw query must give.</summary>
internal sealed record RawColumn(string Name, SqlType Type, Type ClrType);

/// <summary>What the rows of a raw query are read into: a mapped entity, a scalar, or any other class, by the names of its members.</summary>
internal sealed record RawRow(Type Type, IReadOnlyList<RawColumn> Columns, Func<Expression[], Expression> Construct)
{
    public StoredTable? Table { get; init; }

    /// <summary>Whether columns are taken in their order, as for a scalar or a tuple, which have no names to match.</summary>
    public bool IsPositional { get; init; }

    public static RawRow Of(Translation translation, Type type)
    {
        var storage = translation.Values.Storage;
        if (storage.TypeOf(type) is { } scalar) return new(type, [new("value", scalar, type)], values => values[0]) { IsPositional = true };
        if (IsEntity(translation, type) && translation.Table(type) is var table)
        {
            return new(type, [.. table.Columns.Select(c => new RawColumn(c.Map.Name, c.Type, c.Map.ClrType))], values => values[0]) { Table = table };
        }

        var constructor = type.GetConstructors()
            .Where(c => c.GetParameters().All(p => storage.TypeOf(p.ParameterType) is not null))
            .MinBy(c => HasSetters(type) ? c.GetParameters().Length : -c.GetParameters().Length);
        var parameters = constructor?.GetParameters() ?? [];
        const BindingFlags Public = BindingFlags.Instance | BindingFlags.Public;
        var members = type.GetProperties(Public)
            .Select(p => p.DeclaringType!.GetProperty(p.Name, Public | BindingFlags.DeclaredOnly)!)
            .Where(p => p.CanWrite && storage.TypeOf(p.PropertyType) is not null && !parameters.Any(taken => Names.Alike(taken.Name!, p.Name)))
            .ToList();
        if ((constructor is null && !type.IsValueType) || parameters.Length + members.Count == 0)
        {
            throw new MappingException(
                $"A raw query cannot fill a {Names.Show(type)}. Give it a public constructor that takes scalars, or properties with setters.");
        }

        RawColumn Column(string name, Type clrType) => new(storage.Settings.Naming.Spell(name), storage.TypeOf(clrType)!, clrType);
        RawColumn[] columns = [.. parameters.Select(p => Column(p.Name!, p.ParameterType)), .. members.Select(p => Column(p.Name, p.PropertyType))];
        return new(type, columns, values => Expression.MemberInit(
            constructor is null ? Expression.New(type) : Expression.New(constructor, values[..parameters.Length]),
            members.Zip(values[parameters.Length..], Expression.Bind)))
        {
            IsPositional = type.IsAssignableTo(typeof(ITuple)),
        };
    }

    private static bool HasSetters(Type type) => type.GetProperties().All(p => p.CanWrite) && type.GetConstructor([]) is not null;

    /// <summary>Asks without mapping the class, so that a mere result type does not enter the model.</summary>
    private static bool IsEntity(Translation translation, Type type)
    {
        var (model, settings) = (translation.Model, translation.Values.Storage.Settings);
        if (type.IsValueType || NewObjects.IsTuple(type)) return false;
        return model.Entities.Any(entity => entity.ClrType == type) || (model.Schema is { } schema
            ? schema.Candidates(type, settings.For(type)).Count > 0
            : translation.Catalog.ReadTable(null, settings.Naming.Spell(Names.Of(type)), async: false, default).Now() is not null);
    }
}
