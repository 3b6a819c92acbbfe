using System.Linq.Expressions;
using Rowan.Core.Mapping;
using Rowan.Core.Sql;

namespace Rowan.Core.Materialization;

/// <summary>
/// One exception handler for many reads. Each read notes its number in a local while it runs,
/// which is all that the handler needs to name the column, and all that a row pays for it.
/// </summary>
internal sealed class ReadGuard
{
    private const int NoStep = -1;

    private readonly ParameterExpression _step = Expression.Variable(typeof(int), "step");
    private readonly List<Site> _sites = [];

    /// <summary>A read that may fail. Failures before and after it, as in the user's constructor, are not its own.</summary>
    public Expression Step(Expression read, Site site)
    {
        _sites.Add(site);
        var result = Expression.Variable(read.Type);
        return Expression.Block([result], Mark(_sites.Count - 1), Expression.Assign(result, read), Mark(NoStep), result);
    }

    /// <summary>A step on the result of an earlier one.</summary>
    public Expression Step(Expression input, Func<Expression, Expression> step, Site site)
    {
        var value = Expression.Variable(input.Type);
        return Expression.Block([value], Expression.Assign(value, input), Step(step(value), site));
    }

    public Expression Around(Expression body)
    {
        var error = Expression.Variable(typeof(Exception));
        var explain = Expression.Call(((Action<Site[], int, Exception>)ThrowIfMisfit).Method, Expression.Constant(_sites.ToArray()), _step, error);
        return Expression.Block([_step], Mark(NoStep), Expression.TryCatch(body, Expression.Catch(error, Expression.Block(explain, Expression.Rethrow(body.Type)))));
    }

    private BinaryExpression Mark(int step) => Expression.Assign(_step, Expression.Constant(step));

    private static void ThrowIfMisfit(Site[] sites, int step, Exception error)
    {
        if (step == NoStep) return;
        var (type, target, isConverter) = sites[step];
        if (!isConverter && error is not (InvalidCastException or FormatException or OverflowException)) return;

        var what = type.Column?.Describe() ?? $"a result of type {type.Store.Name}";
        var advice = isConverter ? "Mend the stored value or the converter." : "Mend the stored value, or give the member a type that holds it: a nullable one for NULL.";
        throw new ValueConversionException($"Cannot read {what} as {Names.Show(target)}: {error.Message.TrimEnd('.')}. {advice}", error);
    }

    /// <summary>What a step was reading, and whether it ran a converter, any failure of which is the value's.</summary>
    internal sealed record Site(SqlType Type, Type Target, bool IsConverter);
}
