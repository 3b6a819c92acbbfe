// The process that a test kills. It writes numbered batches without end, each way in turn, and prints a batch's number once it is stored.
// Given a batch to stall in, it says so when part of that batch is written, and waits to be killed there.
using Rowan;

var (engine, connectionString, first, stallIn) = (args[0], args[1], int.Parse(args[2]), int.Parse(args[3]));
var (batch, sent) = (first, 0);
using var db = RowanDatabase.Create(options => (engine == "Sqlite" ? options.UseSqlite(connectionString) : options.UsePostgreSql(connectionString)).OnStatement(_ => StallIf(++sent == 2)));

for (; ; batch++, sent = 0)
{
    var size = batch % 4 == 0 ? 1 : 2_000;
    var rows = Enumerable.Range(0, size).Select(i => new Entry { Batch = batch, Size = size, Text = new('x', 200) });
    _ = (batch % 4) switch
    {
        0 => db.Insert(rows.Single()).Size,
        1 => db.InsertMany(rows).Count,
        2 => db.BulkInsert(Stalling(rows)),
        _ => SaveAll(rows),
    };
    Console.WriteLine(batch);
}

IEnumerable<Entry> Stalling(IEnumerable<Entry> rows)
{
    foreach (var (index, row) in rows.Index())
    {
        StallIf(index == row.Size / 2);
        yield return row;
    }
}

int SaveAll(IEnumerable<Entry> rows)
{
    using var work = db.BeginWork();
    work.AddRange(rows);
    return work.SaveChanges();
}

void StallIf(bool isMidway)
{
    if (!isMidway || batch != stallIn) return;
    Console.WriteLine("stalled");
    Console.ReadLine();
}

internal sealed class Entry
{
    public int Id { get; set; }

    public int Batch { get; set; }

    public int Size { get; set; }

    public string Text { get; set; } = "";
}
