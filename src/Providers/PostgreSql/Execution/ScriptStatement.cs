namespace Rowan.PostgreSql.Execution;

/// <summary>One statement of a script.</summary>
/// <param name="Sql">Its text, without the semicolon.</param>
/// <param name="Words">Its first unquoted words outside brackets, in upper case.</param>
/// <param name="CopyData">The lines that follow a <c>COPY … FROM stdin</c>.</param>
internal sealed record ScriptStatement(string Sql, List<string> Words, string? CopyData = null)
{
    public string Word => Words.Count > 0 ? Words[0] : "";

    public bool BeginsTransaction => Word is "BEGIN" or "START";

    public bool EndsTransaction => Words is ["COMMIT" or "END" or "ROLLBACK" or "ABORT", ..] or ["PREPARE", "TRANSACTION", ..]
        && !Words.Contains("TO") && Words is not ([.., "AND", "CHAIN"] or [_, "PREPARED", ..]);

    public bool SetsSession => Words is ["SET", not ("LOCAL" or "TRANSACTION" or "CONSTRAINTS"), ..];

    public bool DefinesTypes => Words is ["CREATE" or "ALTER", "TYPE" or "DOMAIN" or "EXTENSION", ..] or ["DO", ..];

    public bool RefusesTransactions =>
        Words is ["VACUUM" or "DISCARD", ..] or [_, "DATABASE" or "TABLESPACE" or "SYSTEM", ..] || Words.Contains("CONCURRENTLY");
}
