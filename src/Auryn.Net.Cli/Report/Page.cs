namespace SpikeNet.Cli.Report;

/// <summary>The frame of a report: a heading, links to the parts, and the parts.</summary>
internal sealed class Page(string title, Html heading)
{
    private const string Policy = "default-src 'none'; img-src data:; style-src 'unsafe-inline'";

    private readonly List<Html> links = [];
    private readonly List<Html> sections = [];

    public static Html Card(Html content, string layout = "wide") =>
        Html.Of($"""<article class="{layout}">{content}</article>""");

    public void Add(string name, Html body)
    {
        int index = sections.Count;
        links.Add($"""<a href="#part{index}">{name}</a>""");
        sections.Add($"""<section id="part{index}"><h2>{name}</h2>{body}</section>""");
    }

    public override string ToString()
    {
        Html page = $"""
            <!DOCTYPE html>
            <html lang="en"><head><meta charset="utf-8"/>
            <meta name="viewport" content="width=device-width, initial-scale=1"/>
            <meta http-equiv="Content-Security-Policy" content="{Html.Trusted(Policy)}"/>
            <title>{title} · SpikeNet report</title><style>{Html.Trusted(PageStyle.Css)}</style></head>
            <body><header>{heading}
            <nav>{links}</nav></header>
            {sections}
            </body></html>

            """;
        return page.ToString();
    }
}
