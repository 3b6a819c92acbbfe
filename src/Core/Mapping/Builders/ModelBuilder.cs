using System.Linq.Expressions;
using System.Reflection;
using Rowan.Core.Mapping;

namespace Rowan;

/// <summary>Says how classes map to tables, where the conventions are not enough.</summary>
public sealed class ModelBuilder
{
    internal ModelBuilder(ModelSettings settings) => Settings = settings;

    private ModelSettings Settings => field.IsFrozen ? throw ModelSettings.Frozen() : field;

    /// <summary>Chooses how the names of tables and columns follow from those of classes and members.</summary>
    public ModelBuilder UseNaming(Naming naming)
    {
        Settings.Naming = Enum.IsDefined(naming) ? naming : throw new ArgumentOutOfRangeException(nameof(naming));
        return this;
    }

    /// <summary>Stores every member of one type as another type. Null passes by both functions.</summary>
    /// <param name="from">Makes the member's value from the stored one.</param>
    /// <param name="to">Makes the stored value. Without it such members can be read, but not written or compared.</param>
    /// <param name="keepsOrder">Whether stored values sort as the members do, which lets queries use <c>&lt;</c> and <c>OrderBy</c> on them.</param>
    public ModelBuilder Coerce<TModel, TStored>(Func<TStored, TModel> from, Func<TModel, TStored>? to = null, bool keepsOrder = false)
    {
        ArgumentNullException.ThrowIfNull(from);
        var converter = new Core.Mapping.Converter<TModel, TStored>(from, to) { KeepsOrder = keepsOrder };
        Settings.Coercions[converter.ModelType] = converter;
        return this;
    }

    /// <summary>Configures a class, and with it every class that derives from it.</summary>
    public EntityBuilder<T> Entity<T>() where T : class => new(Settings);

    /// <inheritdoc cref="Entity{T}()"/>
    public ModelBuilder Entity<T>(Action<EntityBuilder<T>> configure) where T : class
    {
        ArgumentNullException.ThrowIfNull(configure);
        configure(Entity<T>());
        return this;
    }

    /// <summary>Makes queries call a SQL function wherever they call this method, with the same arguments.</summary>
    public ModelBuilder HasFunction(MethodInfo method, string name, string? schema = null)
    {
        ArgumentNullException.ThrowIfNull(method);
        ArgumentException.ThrowIfNullOrEmpty(name);
        Settings.Functions[UserFunction.KeyOf(method)] = new(name, schema);
        return this;
    }

    /// <summary>Maps the method that a lambda calls: <c>HasFunction(() => Text.Soundex(""), "soundex")</c>.</summary>
    public ModelBuilder HasFunction<TResult>(Expression<Func<TResult>> call, string name, string? schema = null)
    {
        ArgumentNullException.ThrowIfNull(call);
        return call.Body is MethodCallExpression body
            ? HasFunction(body.Method, name, schema)
            : throw new MappingException($"HasFunction needs a lambda that calls one method, such as () => Text.Soundex(\"\"), but got {call}.");
    }
}
