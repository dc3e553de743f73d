namespace SpikeNet.Cli.Report;

/// <summary>The page's style sheet. It names only fonts that the reader's machine has.</summary>
internal static class PageStyle
{
    public const string Css = """
        body { max-width: 1040px; margin: 0 auto; padding: 32px 20px; background: #f4f6f9; color: #1c2530;
          font: 15px/1.5 system-ui, sans-serif; overflow-wrap: anywhere }
        h1 { margin: 0; font-size: 28px }
        h2 { margin: 32px 0 10px; font-size: 20px }
        h3 { margin: 0 0 6px; font-size: 16px }
        section, article { display: grid; grid-template-columns: repeat(2, minmax(0, 1fr));
          column-gap: 12px; align-content: start }
        :is(section, article) > * { grid-column: 1 / -1 }
        section > .half, article.wide > .half { grid-column: auto }
        article, .tiles div { background: white; border: 1px solid #dde2e9; border-radius: 8px; padding: 14px 18px }
        article { margin-bottom: 12px }
        .tiles { display: flex; flex-wrap: wrap; gap: 12px; margin: 18px 0; color: #5b6673 }
        .tiles div { flex: auto }
        .tiles b { display: block; font-size: 21px; color: #1c2530 }
        nav a { margin-right: 16px; color: #0063a0; text-decoration: none; white-space: nowrap }
        .aside, figcaption { color: #5b6673; font-size: 13px; font-weight: normal }
        .note { margin: 6px 0; padding: 8px 12px; background: #fff5e0; border-left: 4px solid #e69f00 }
        figure { margin: 0 0 12px; break-inside: avoid }
        figure > svg { display: block; width: 100% }
        figcaption { padding: 0 24px 0 8px }
        .spikes { stroke: #0b2545; stroke-width: 1.4px; vector-effect: non-scaling-stroke }
        path.phase { stroke: #d55e00; stroke-dasharray: 4 3 }
        text.phase { font-size: 11px; fill: #a34700; stroke: white; stroke-width: 3px; paint-order: stroke }
        h4 { margin: 14px 0 2px }
        caption { padding: 0 10px; text-align: left; font-weight: 600 }
        image { image-rendering: pixelated }
        .key { margin-right: 10px; white-space: nowrap }
        .key i { display: inline-block; width: 10px; height: 10px; margin-right: 5px; border-radius: 2px }
        .table { max-height: 480px; overflow: auto }
        table { width: 100%; border-collapse: collapse; font-size: 14px; font-variant-numeric: tabular-nums }
        th, td { padding: 5px 10px; text-align: left }
        th { color: #5b6673; font-weight: 600; white-space: nowrap }
        td { border-top: 1px solid #eceff3 }
        .number { text-align: right; white-space: nowrap }
        @media (max-width: 700px) { section > .half, article.wide > .half { grid-column: 1 / -1 } }
        @media print { body { background: white } .table { max-height: none } nav { display: none } }
        """;
}
