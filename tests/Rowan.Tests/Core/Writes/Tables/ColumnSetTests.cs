using Rowan.Core.Writes;

namespace Rowan.Tests.Core.Writes;

public sealed class ColumnSetTests
{
    [Theory, InlineData(5), InlineData(64), InlineData(65), InlineData(300)]
    public void A_set_of_any_width_agrees_with_a_set_of_numbers(int width)
    {
        var random = new Random(width);
        for (var round = 0; round < 200; round++)
        {
            var (left, right) = (Some(), Some());
            Check(left.Union(right), Of(left) | Of(right));
            Check(left.Intersect(right), Of(left) & Of(right));
            Check(left.Except(right), Of(left) - Of(right));
        }

        int[] Some() => random.GetItems([.. Enumerable.Range(0, width)], random.Next(12));

        void Check(IEnumerable<int> expected, ColumnSet set)
        {
            var walked = new List<int>();
            foreach (var column in set) walked.Add(column);
            Assert.Equal(expected.Order(), walked);
            Assert.Equal(walked, Enumerable.Range(0, width).Where(set.Has));
            Assert.True(Of(walked) == set && Of(walked).GetHashCode() == set.GetHashCode() && set.IsEmpty == (walked.Count == 0));
        }
    }

    private static ColumnSet Of(IEnumerable<int> columns) => columns.Aggregate(default(ColumnSet), (set, column) => set.With(column));
}
