namespace Rowan.Cli;

/// <summary>Cleans arguments of what copying, or a shell that does not expand them, leaves around them.</summary>
internal static class TypedText
{
    public static string Clean(string typed)
    {
        var text = typed.Trim().Trim('\uFEFF', '\u200B').Trim();
        return text is ['"', .., '"'] or ['\'', .., '\''] or ['“', .., '”'] ? text[1..^1].Trim() : text;
    }

    public static string Path(string typed) =>
        System.IO.Path.Exists(typed) ? typed : Clean(typed) switch
        {
            ['~', '/' or '\\', .. var rest] => System.IO.Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.UserProfile), rest),
            var path => path,
        };
}
