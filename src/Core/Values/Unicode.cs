using System.Buffers;
using System.Text;

namespace Rowan.Core.Values;

/// <summary>The rules for text that both travels as UTF-8 and must not change on the way.</summary>
internal static class Unicode
{
    private static readonly UTF8Encoding Strict = new(encoderShouldEmitUTF8Identifier: false, throwOnInvalidBytes: true);

    public static string Decode(ReadOnlySpan<byte> text)
    {
        try
        {
            return Strict.GetString(text);
        }
        catch (DecoderFallbackException)
        {
            throw new FormatException("The text is not valid UTF-8. Map the column to byte[] to read it as it is.");
        }
    }

    public static string? Misfit(ReadOnlySpan<char> text)
    {
        while (text.IndexOfAnyInRange('\uD800', '\uDFFF') is >= 0 and var at)
        {
            if (Rune.DecodeFromUtf16(text[at..], out _, out var length) != OperationStatus.Done)
            {
                return "the text holds half of a surrogate pair, which UTF-8 cannot store";
            }

            text = text[(at + length)..];
        }

        return null;
    }

    public static char Single(string text) => text.Length == 1 ? text[0] : throw new InvalidCastException("The text is not one character.");
}
