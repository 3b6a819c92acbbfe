namespace Rowan.Testing.Music;

public sealed class Artist
{
    public int ArtistId { get; set; }
    public string? Name { get; set; }
    public List<Album> Albums { get; set; } = [];
}

public sealed class Album
{
    public int AlbumId { get; set; }
    public string Title { get; set; } = "";
    public int ArtistId { get; set; }
    public Artist Artist { get; set; } = null!;
    public List<Track> Tracks { get; set; } = [];
}

public sealed class Track
{
    public int TrackId { get; set; }
    public string Name { get; set; } = "";
    public int? AlbumId { get; set; }
    public int? GenreId { get; set; }
    public string? Composer { get; set; }
    public int Milliseconds { get; set; }
    public int? Bytes { get; set; }
    public decimal UnitPrice { get; set; }
    public Album? Album { get; set; }
}

public sealed class Employee
{
    public int EmployeeId { get; set; }
    public string FirstName { get; set; } = "";
    public string LastName { get; set; } = "";
    public int? ReportsTo { get; set; }
    public DateTime? HireDate { get; set; }
    public Employee? Manager { get; set; }
}

public sealed class Customer
{
    public int CustomerId { get; set; }
    public string FirstName { get; set; } = "";
    public string LastName { get; set; } = "";
    public string? Company { get; set; }
    public string? State { get; set; }
    public string? Country { get; set; }
    public int? SupportRepId { get; set; }
    public Employee? SupportRep { get; set; }
    public List<Invoice> Invoices { get; set; } = [];
}

public sealed class Invoice
{
    public int InvoiceId { get; set; }
    public int CustomerId { get; set; }
    public DateTime InvoiceDate { get; set; }
    public string? BillingCountry { get; set; }
    public decimal Total { get; set; }
    public Customer Customer { get; set; } = null!;
    public List<InvoiceLine> Lines { get; set; } = [];
}

public sealed class InvoiceLine
{
    public int InvoiceLineId { get; set; }
    public int InvoiceId { get; set; }
    public int TrackId { get; set; }
    public decimal UnitPrice { get; set; }
    public int Quantity { get; set; }
    public Invoice Invoice { get; set; } = null!;
    public Track Track { get; set; } = null!;
}
