using System.Numerics;

namespace ScClust.Formats.Inputs;

/// <summary>Where chunks begin and end. It depends on the number of cells alone, so results cannot depend on resources.</summary>
internal readonly record struct ChunkLayout(int Cells)
{
    /// <summary>A power of two that gives 8 to 16 chunks, within bounds on a chunk's overhead and on its memory.</summary>
    public int CellsPerChunk => Math.Clamp(1 << BitOperations.Log2((uint)Cells / 8), 256, 8192);

    /// <summary>The number of chunks.</summary>
    public int Count => (int)(((long)Cells + CellsPerChunk - 1) / CellsPerChunk);

    /// <summary>The first cell of a chunk.</summary>
    public int Start(int chunk) => chunk * CellsPerChunk;

    /// <summary>The number of cells in a chunk.</summary>
    public int Length(int chunk) => Math.Min(CellsPerChunk, Cells - Start(chunk));
}
