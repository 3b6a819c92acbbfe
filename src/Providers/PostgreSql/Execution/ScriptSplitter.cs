using Rowan.Core.Execution;

namespace Rowan.PostgreSql.Execution;

/// <summary>Finds the statements of a script: a semicolon ends one unless it is in a string, a name, a comment, brackets or a routine's body.</summary>
internal sealed class ScriptSplitter
{
    private const int WordsKept = 8;

    private readonly string _text;
    private readonly List<ScriptStatement> _statements = [];
    private List<string> _words = [];
    private string _lastWord = "";
    private int _at;
    private int _start = -1;
    private int _brackets;
    private int _blocks;
    private bool _readsStandardInput;

    private ScriptSplitter(string text) => _text = text;

    private ReadOnlySpan<char> Rest => _text.AsSpan(_at);

    public static List<ScriptStatement> Split(string text)
    {
        if (text.Contains('\0')) throw Refusals.NulCharacter();

        var splitter = new ScriptSplitter(text);
        while (splitter._at < text.Length)
        {
            splitter.Step();
        }

        splitter.EndStatement(text.Length);
        return splitter._statements;
    }

    private static bool IsNamePart(char c) => char.IsAsciiLetterOrDigit(c) || c == '_' || c > 127;

    private void Step()
    {
        var next = _text[_at];
        if (char.IsWhiteSpace(next))
        {
            _at++;
        }
        else if (Rest.StartsWith("--") || (_start < 0 && (Rest.StartsWith(@"\restrict") || Rest.StartsWith(@"\unrestrict"))))
        {
            // pg_dump writes those two lines for psql alone.
            SkipPast("\n");
        }
        else if (Rest.StartsWith("/*"))
        {
            SkipComment();
        }
        else if (next == ';' && _brackets == 0 && _blocks == 0)
        {
            EndStatement(_at++);
        }
        else
        {
            _start = _start < 0 ? _at : _start;
            ReadToken(next);
        }
    }

    private void ReadToken(char first)
    {
        var from = _at++;
        switch (first)
        {
            case '\'' or '"':
                // A doubled quote reads as two strings in a row.
                SkipPast(first.ToString());
                break;
            case 'E' or 'e' when Rest.StartsWith("'"):
                SkipEscapeString();
                break;
            case '$' when !Rest.IsEmpty && !char.IsAsciiDigit(Rest[0]):
                SkipWhile(IsNamePart);
                if (Rest.StartsWith("$"))
                {
                    SkipPast(_text[from..++_at]);
                }

                break;
            case '(' or ')':
                _brackets = Math.Max(0, _brackets + (first == '(' ? 1 : -1));
                break;
            case var _ when IsNamePart(first):
                SkipWhile(static c => IsNamePart(c) || c == '$');
                if (_brackets == 0)
                {
                    NoteWord(_text[from.._at].ToUpperInvariant());
                }

                break;
        }
    }

    private void NoteWord(string word)
    {
        if (_words.Count < WordsKept)
        {
            _words.Add(word);
        }

        if ((_lastWord, word) is ("BEGIN", "ATOMIC") || (_blocks > 0 && word == "CASE"))
        {
            _blocks++;
        }
        else if (_blocks > 0 && word == "END")
        {
            _blocks--;
        }

        _readsStandardInput |= (_words[0], _lastWord, word) is ("COPY", "FROM", "STDIN");
        _lastWord = word;
    }

    private void EndStatement(int end)
    {
        if (_start >= 0)
        {
            _statements.Add(new(_text[_start..end], _words, _readsStandardInput ? ReadCopyData() : null));
        }

        (_words, _lastWord, _start, _readsStandardInput) = ([], "", -1, false);
    }

    private string ReadCopyData()
    {
        SkipPast("\n");
        for (var from = _at; ;)
        {
            var line = _at;
            SkipPast("\n");
            if (line == _text.Length || _text.AsSpan(line.._at).TrimEnd("\r\n") is @"\.") return _text[from..line];
        }
    }

    private void SkipEscapeString()
    {
        for (_at++; _at < _text.Length; _at = Math.Min(_at + 1, _text.Length))
        {
            if (Rest.StartsWith("''") || Rest[0] == '\\')
            {
                _at++;
            }
            else if (Rest[0] == '\'')
            {
                _at++;
                return;
            }
        }
    }

    // Comments nest. One that never ends is sent on, for the server to refuse.
    private void SkipComment()
    {
        var from = _at;
        var depth = 0;
        do
        {
            var change = Rest.StartsWith("/*") ? 1 : Rest.StartsWith("*/") ? -1 : 0;
            depth += change;
            _at += change == 0 ? 1 : 2;
        }
        while (depth > 0 && _at < _text.Length);

        _start = depth > 0 && _start < 0 ? from : _start;
    }

    private void SkipWhile(Func<char, bool> test)
    {
        while (_at < _text.Length && test(_text[_at]))
        {
            _at++;
        }
    }

    private void SkipPast(string end) => _at = Rest.IndexOf(end) is >= 0 and var found ? _at + found + end.Length : _text.Length;
}
