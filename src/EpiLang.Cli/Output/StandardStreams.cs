using Microsoft.Win32.SafeHandles;

namespace EpiLang.Cli;

/// <summary>Whoever read the output has gone, as <c>head</c> does.</summary>
internal sealed class ClosedPipeException : Exception;

/// <summary>The standard streams, for when the other end fails.</summary>
internal static class StandardStreams
{
    private const int BrokenPipe = 32;

    // A short result is finished even so, as its exit code and its other files still matter.
    private const int MostLostBytes = 1 << 20;

    /// <summary>
    /// The console's stream hides a closed pipe, so a long sweep would run on for nobody. A file's stream shows it, but cannot
    /// wait for a full pipe that does not block. So the first byte of each write goes through the one, and the rest the other.
    /// </summary>
    public static Stream Output()
    {
        var console = Console.OpenStandardOutput();
        if (OperatingSystem.IsWindows() || !Console.IsOutputRedirected || Pipe() is not { } pipe)
        {
            return console;
        }

        var lost = 0L;
        return new Sink(bytes =>
        {
            try
            {
                pipe.Write(bytes[..1]);
                console.Write(bytes[1..]);
            }
            catch (IOException exception) when (exception.HResult == BrokenPipe)
            {
                lost = lost + bytes.Length <= MostLostBytes ? lost + bytes.Length : throw new ClosedPipeException();
            }
            catch (IOException)
            {
                console.Write(bytes);
            }
        });
    }

    public static Stream Error()
    {
        var console = Console.OpenStandardError();
        return new Sink(bytes =>
        {
            try
            {
                console.Write(bytes);
            }
            catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
            {
                // There is nowhere left to say so, and the exit code still tells how the command went.
            }
        });
    }

    private static FileStream? Pipe()
    {
        try
        {
            var stream = new FileStream(new SafeFileHandle(1, ownsHandle: false), FileAccess.Write, bufferSize: 0);
            return stream.CanSeek ? null : stream;
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException or ArgumentException)
        {
            return null;
        }
    }

    private sealed class Sink(Action<ReadOnlySpan<byte>> write) : Stream
    {
        public override bool CanRead => false;

        public override bool CanSeek => false;

        public override bool CanWrite => true;

        public override long Length => throw new NotSupportedException();

        public override long Position
        {
            get => throw new NotSupportedException();
            set => throw new NotSupportedException();
        }

        public override void Write(ReadOnlySpan<byte> buffer)
        {
            if (!buffer.IsEmpty)
            {
                write(buffer);
            }
        }

        public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

        public override void Flush() { }

        public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

        public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

        public override void SetLength(long value) => throw new NotSupportedException();
    }
}
