namespace ScClust.Numerics.Matrices;

/// <summary>One chunk in memory.</summary>
/// <param name="Matrix">Its values.</param>
/// <param name="Bytes">The memory that it holds, which counts against the cache's budget.</param>
public readonly record struct LoadedChunk(Matrix Matrix, long Bytes);

/// <summary>Settings of a <see cref="ChunkedMatrix"/>.</summary>
/// <param name="CacheBytes">
/// What each reader may keep. The slab being read is kept even if it is larger, or a scan would load it once per vector.
/// Sizes are known only after loading, so the budget may be passed by one slab while that loads.
/// </param>
/// <param name="IsSparse">Whether the chunks are sparse.</param>
public sealed record ChunkedMatrixOptions(long CacheBytes = 100_000_000, bool IsSparse = true);

/// <summary>
/// A grid of chunks that a callback loads on demand, for matrices larger than memory. A reader caches slabs: the chunks that
/// one row or column crosses within the reader's extent.
/// </summary>
public sealed class ChunkedMatrix : Matrix
{
    private readonly Borders _rows, _columns;
    private readonly Func<int, int, LoadedChunk> _load;
    private readonly ChunkedMatrixOptions _options;

    /// <summary>Describes the grid; nothing is loaded yet.</summary>
    /// <param name="heights">The rows in each row of the grid. Chunks of whole cells have one height.</param>
    /// <param name="widths">The columns in each column of the grid.</param>
    /// <param name="load">Loads the chunk at a row and a column of the grid. Each reader calls it on its own thread.</param>
    /// <param name="options">The cache's budget.</param>
    public ChunkedMatrix(
        IReadOnlyList<int> heights, IReadOnlyList<int> widths, Func<int, int, LoadedChunk> load, ChunkedMatrixOptions options)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(options.CacheBytes);
        (_rows, _columns, _load, _options) = (new(heights), new(widths), load, options);
    }

    /// <inheritdoc/>
    public override int Rows => _rows.Total;

    /// <inheritdoc/>
    public override int Columns => _columns.Total;

    /// <inheritdoc/>
    public override bool IsSparse => _options.IsSparse;

    /// <summary>The direction in which a vector crosses fewer chunks.</summary>
    public override Axis PreferredAxis => _rows.Parts <= _columns.Parts ? Axis.Columns : Axis.Rows;

    /// <inheritdoc/>
    protected override MatrixReader Open(Axis axis, Extent extent, IReadOnlyList<int>? order)
    {
        var (along, across) = axis == Axis.Rows ? (_rows, _columns) : (_columns, _rows);
        return new RoutingReader(along, new SlabCache(along, order, _options.CacheBytes, LoadSlab).ReaderOf);

        (MatrixReader, long) LoadSlab(int slab)
        {
            long bytes = 0;
            var reader = new JoiningReader(along.Size(slab), across, extent, (part, own) =>
            {
                var chunk = axis == Axis.Rows ? Load(slab, part) : Load(part, slab);
                bytes += chunk.Bytes;
                return chunk.Matrix.Read(axis, own);
            });
            return (reader, bytes);
        }
    }

    private LoadedChunk Load(int row, int column)
    {
        var chunk = _load(row, column);
        if ((chunk.Matrix.Rows, chunk.Matrix.Columns) == (_rows.Size(row), _columns.Size(column))) return chunk;
        throw new InvalidOperationException(
            $"Chunk ({row}, {column}) is {chunk.Matrix.Rows} by {chunk.Matrix.Columns}, " +
            $"but the grid says {_rows.Size(row)} by {_columns.Size(column)}.");
    }
}
