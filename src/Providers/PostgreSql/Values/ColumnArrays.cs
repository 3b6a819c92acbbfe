using System.Buffers;
using System.Buffers.Binary;
using System.Text.Json;
using Rowan.Core.Materialization;
using Rowan.Core.Values;

namespace Rowan.PostgreSql.Values;

/// <summary>
/// Walks the binary form of a <see cref="ColumnArraysType"/>, with a place in each array. Npgsql's own arrays take three times as long.
/// Each field of a record is a type, a length and its bytes. An array is a header, then a length and the bytes of each element. NULL has length -1.
/// </summary>
internal sealed class ColumnArrays : GatheredColumns
{
    private const int Word = sizeof(int);
    private const int ArrayHeader = 5 * Word;
    private const int RowCountAt = 3 * Word;

    private readonly byte[] _bytes;
    private readonly Place[] _places;
    private int _row = -1;

    public ColumnArrays(Stream record, ColumnForm[] forms)
    {
        _bytes = ArrayPool<byte>.Shared.Rent((int)record.Length);
        record.ReadExactly(_bytes, 0, (int)record.Length);
        Length = (int)BinaryPrimitives.ReadInt64BigEndian(_bytes.AsSpan(RowCountAt));
        _places = new Place[Length == 0 ? 0 : forms.Length];
        for (int i = 0, field = RowCountAt + sizeof(long); i < _places.Length; i++)
        {
            var (start, length) = (field + 2 * Word, WordAt(field + Word));
            _places[i] = forms[i] switch
            {
                ColumnForm.Array => new() { Start = start + ArrayHeader },
                ColumnForm.OneValue => new() { Form = ColumnForm.OneValue, Start = start, Length = length },
                _ => new() { Form = ColumnForm.Json, Json = JsonLists.Parse(_bytes.AsSpan(start, length)).EnumerateArray() },
            };
            field = start + length;
        }
    }

    public override int Length { get; }

    public override int Count => _places.Length;

    public override string Name(int ordinal) => "";

    public override bool IsText(int ordinal) => false;

    public override bool IsNull(int ordinal) => IsJson(ordinal) ? Json(ordinal).ValueKind == JsonValueKind.Null : _places[ordinal].Length < 0;

    public bool IsJson(int ordinal) => _places[ordinal].Form == ColumnForm.Json;

    public JsonElement Json(int ordinal) => _places[ordinal].Json.Current;

    public ReadOnlySpan<byte> Binary(int ordinal) => _places[ordinal].Length is >= 0 and var length
        ? _bytes.AsSpan(_places[ordinal].Start, length)
        : throw new InvalidCastException("The value is NULL.");

    public override bool MoveNext()
    {
        if (++_row >= Length) return false;
        foreach (ref var place in _places.AsSpan())
        {
            if (place.Form == ColumnForm.Array)
            {
                place.Start += Math.Max(place.Length, 0) + Word;
                place.Length = WordAt(place.Start - Word);
            }
            else if (place.Form == ColumnForm.Json)
            {
                place.Json.MoveNext();
            }
        }

        return true;
    }

    public override void Dispose() => ArrayPool<byte>.Shared.Return(_bytes);

    private int WordAt(int at) => BinaryPrimitives.ReadInt32BigEndian(_bytes.AsSpan(at));

    /// <summary>The current element of one array.</summary>
    private struct Place
    {
        public int Start, Length;
        public ColumnForm Form;
        public JsonElement.ArrayEnumerator Json;
    }
}
