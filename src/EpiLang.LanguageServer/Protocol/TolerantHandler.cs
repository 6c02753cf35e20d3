using System.Text.Json;
using StreamJsonRpc;
using StreamJsonRpc.Protocol;
using StreamJsonRpc.Reflection;

namespace EpiLang.LanguageServer;

/// <summary>Answers a malformed message with an error and passes over a stray response, where the library would hang up.</summary>
internal sealed class TolerantHandler(Stream output, Stream input, IJsonRpcMessageFormatter formatter)
    : HeaderDelimitedMessageHandler(output, input, formatter)
{
    protected override async ValueTask<JsonRpcMessage?> ReadCoreAsync(CancellationToken cancellationToken)
    {
        while (true)
        {
            try
            {
                var message = await base.ReadCoreAsync(cancellationToken);
                if (message is null or JsonRpcRequest)
                {
                    return message;
                }

                // The server makes no requests, so this response is not awaited. Its bytes are freed for the next read.
                ((IJsonRpcMessageBufferManager)this).DeserializationComplete(message);
            }
            catch (Exception exception)
                when (exception is JsonException or InvalidOperationException or UnrecognizedJsonRpcMessageException)
            {
                var error = new JsonRpcError.ErrorDetail { Code = JsonRpcErrorCode.ParseError, Message = exception.Message };
                await WriteAsync(new JsonRpcError { RequestId = RequestId.Null, Error = error }, cancellationToken);
            }
        }
    }
}
