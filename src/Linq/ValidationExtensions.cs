using Rowan.Core.Execution;
using Rowan.Core.Schema;

namespace Rowan;

/// <summary>Compares the model with the live schema.</summary>
public static class ValidationExtensions
{
    /// <summary>
    /// Every mismatch between the database and the classes of the model: missing tables and columns, types,
    /// nullability, keys, and required columns that no insert would fill. The list is empty if all is well.
    /// </summary>
    public static Task<IReadOnlyList<ModelMismatch>> ValidateModelAsync(this DataContext context, CancellationToken cancellationToken = default) =>
        context.ValidateModelAsync([], cancellationToken);

    /// <summary>Every mismatch of the model, and of some more classes that it has not met yet because they need no mapping code.</summary>
    public static Task<IReadOnlyList<ModelMismatch>> ValidateModelAsync(
        this DataContext context, IEnumerable<Type> classes, CancellationToken cancellationToken = default) =>
        Validate(context, classes, async: true, cancellationToken).AsTask();

    /// <inheritdoc cref="ValidateModelAsync(DataContext, CancellationToken)"/>
    public static IReadOnlyList<ModelMismatch> ValidateModel(this DataContext context) => context.ValidateModel([]);

    /// <inheritdoc cref="ValidateModelAsync(DataContext, IEnumerable{Type}, CancellationToken)"/>
    public static IReadOnlyList<ModelMismatch> ValidateModel(this DataContext context, IEnumerable<Type> classes) =>
        Validate(context, classes, async: false, default).Now();

    private static ValueTask<IReadOnlyList<ModelMismatch>> Validate(
        DataContext context, IEnumerable<Type> classes, bool async, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(context);
        ArgumentNullException.ThrowIfNull(classes);
        return new ModelValidator(context.Storage, context.Session).Validate(classes, async, cancellationToken);
    }
}
