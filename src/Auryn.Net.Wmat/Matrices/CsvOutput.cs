using System.Text;
using Auryn.Net;

namespace SpikeNet.Wmat;

/// <summary>Writes a matrix as <c>pre,post,weight</c>, and <c>delay_s</c> if it has delays.</summary>
internal static class CsvOutput
{
    public static void Write(Matrix matrix, Stream stream, string path, int firstId)
    {
        char separator = RankFiles.ExtensionOf(path) == ".tsv" ? '\t' : ',';
        string header = matrix.Delays is null ? "pre,post,weight\n" : "pre,post,weight,delay_s\n";
        stream.Write(Encoding.UTF8.GetBytes(header.Replace(',', separator)));
        var lines = new EntryFormatter(stream, separator, firstId);
        using IBatchReader<MatrixEntry>? delayRows = matrix.Delays?.OpenRows();
        matrix.ScanRows(row =>
        {
            ReadOnlySpan<MatrixEntry> delays = delayRows is null ? [] : delayRows.Read();
            for (int i = 0; i < row.Length; i++)
            {
                lines.Write(row[i].Row, row[i].Column, row[i].Value, delays.IsEmpty ? null : delays[i].Value);
            }
        });
        lines.Drain();
    }
}
