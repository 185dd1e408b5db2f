using Azure;
using Azure.Storage.Blobs;
using Azure.Storage.Blobs.Specialized;
using ScClust.Formats.Text;
using ScClust.Grains.Store;

namespace ScClust.Silo.Cluster;

/// <summary>A block blob per artifact, named by its key.</summary>
internal sealed class BlobArtifactStore(BlobContainerClient container) : IArtifactStore
{
    public bool IsRemote => true;

    public IEnumerable<ArtifactKey> List() =>
        container.GetBlobs().Select(blob => ArtifactKey.TryParse(blob.Name)).OfType<ArtifactKey>();

    public bool Contains(ArtifactKey key) => Blob(key).Exists();

    public Stream? Open(ArtifactKey key)
    {
        try
        {
            var download = Blob(key).DownloadStreaming().Value;
            return new Download(download.Content, download.Details.ContentLength);
        }
        catch (RequestFailedException missing) when (missing.Status == 404)
        {
            return null;
        }
    }

    public void Publish(ArtifactKey key, Action<Stream> write)
    {
        using var upload = new Upload(Blob(key));
        write(upload);
        upload.Commit();
    }

    public void Delete(ArtifactKey key) => Blob(key).DeleteIfExists();

    private BlockBlobClient Blob(ArtifactKey key) => container.GetBlockBlobClient(key.ToString());

    private sealed class Download(Stream content, long length) : ForwardStream
    {
        public override long Length => length;

        public override int Read(Span<byte> buffer) => content.Read(buffer);

        protected override void Dispose(bool disposing)
        {
            content.Dispose();
            base.Dispose(disposing);
        }
    }

    /// <summary>Holds one block at a time. The SDK's own stream would first publish an empty blob.</summary>
    private sealed class Upload(BlockBlobClient blob) : MemoryStream
    {
        private const int BlockBytes = 8 << 20;

        private readonly List<string> _blocks = [];

        public override void Write(ReadOnlySpan<byte> buffer)
        {
            while (!buffer.IsEmpty)
            {
                if (Length == BlockBytes) Stage();
                var taken = (int)Math.Min(buffer.Length, BlockBytes - Length);
                var start = (int)Length;
                SetLength(start + taken);
                buffer[..taken].CopyTo(GetBuffer().AsSpan(start));
                buffer = buffer[taken..];
            }
        }

        public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

        public override void WriteByte(byte value) => Write([value]);

        public void Commit()
        {
            if (_blocks is [])
            {
                blob.Upload(Held());
                return;
            }
            Stage();
            blob.CommitBlockList(_blocks);
        }

        // Blocks are named by their place, so two writers of one artifact cannot mix it up.
        private void Stage()
        {
            _blocks.Add(Convert.ToBase64String(BitConverter.GetBytes(_blocks.Count)));
            blob.StageBlock(_blocks[^1], Held());
            SetLength(0);
        }

        private MemoryStream Held() => new(GetBuffer(), 0, (int)Length);
    }
}
