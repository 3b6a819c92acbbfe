using System.Buffers.Binary;
using System.Buffers.Text;
using System.Reflection;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using Rowan.Core.Sql;

namespace Rowan.Linq.Execution;

/// <summary>A row of a page, with the packed keys that place it and the fingerprint of their order.</summary>
internal sealed record PlacedRow<T>(T Item, JsonElement Keys, int Order);

/// <summary>
/// A place in an order. Users store these, so the form is fixed: in URL-safe Base64, a version byte, four bytes that
/// identify the order, the keys as a JSON array, and four bytes that check all of those.
/// </summary>
internal sealed class PageCursor(int order, JsonElement keys)
{
    private const byte Version = 1;
    private const int HeaderLength = 5, CheckLength = 4, MaxLength = 100_000;

    public static string Write(int order, JsonElement keys)
    {
        byte[] body = [Version, 0, 0, 0, 0, .. Encoding.UTF8.GetBytes(keys.GetRawText())];
        BinaryPrimitives.WriteInt32BigEndian(body.AsSpan(1), order);
        return Base64Url.EncodeToString([.. body, .. SHA256.HashData(body).AsSpan(0, CheckLength)]);
    }

    public static PageCursor Parse(string text)
    {
        if (text.Length > MaxLength || !Base64Url.IsValid(text, out var length) || length <= HeaderLength + CheckLength) throw Damaged();
        var bytes = Base64Url.DecodeFromChars(text);
        var body = bytes.AsSpan(..^CheckLength);
        if (!SHA256.HashData(body).AsSpan(0, CheckLength).SequenceEqual(bytes.AsSpan(body.Length))) throw Damaged();
        if (body[0] != Version) throw new InvalidCursorException("The page cursor was written by a later version of Rowan. Start again from the first page.");
        try
        {
            return new(BinaryPrimitives.ReadInt32BigEndian(body[1..]), JsonElement.Parse(body[HeaderLength..]));
        }
        catch (JsonException error)
        {
            throw Damaged(error);
        }
    }

    /// <summary>Identifies an order by the columns, type and direction of each key, none of which depend on how its SQL is spelled.</summary>
    public static int Fingerprint(Nodes<SqlOrdering> order)
    {
        var text = new StringBuilder();
        foreach (var ordering in order)
        {
            var columns = SqlFacts.Columns(ordering.Key).Select(c => c.Type.Column).OfType<ColumnMap>().Select(c => $"{c.Entity.Table}.{c.Name}").Distinct().Order(StringComparer.Ordinal);
            text.AppendJoin(',', columns).Append(ordering.Key is SqlColumn ? ':' : '~').Append(ordering.Key.Type.Store.ClrType.Name).Append(ordering.Descending ? '-' : '+');
        }

        return BinaryPrimitives.ReadInt32BigEndian(SHA256.HashData(Encoding.UTF8.GetBytes(text.ToString())));
    }

    /// <summary>One key in its stored form. It goes to the database as a parameter, whatever the cursor held.</summary>
    public object? Key(int expectedOrder, int index, StoreType type)
    {
        if (order != expectedOrder) throw new InvalidCursorException("The page cursor comes from a query with another order. Use it with that query, or start again from the first page.");
        try
        {
            return keys[index].ValueKind == JsonValueKind.Null
                ? null
                : typeof(StoreType<>).MakeGenericType(type.ClrType).GetMethod(nameof(StoreType<>.ReadPacked))!.Invoke(type, BindingFlags.DoNotWrapExceptions, null, [keys[index]], null);
        }
        catch (Exception error) when (error is InvalidOperationException or IndexOutOfRangeException or InvalidCastException or FormatException or OverflowException or ArgumentException)
        {
            throw Damaged(error);
        }
    }

    private static InvalidCursorException Damaged(Exception? inner = null) => new("The page cursor is damaged. Pass Page.Next as it was given, or start again from the first page.", inner);
}
