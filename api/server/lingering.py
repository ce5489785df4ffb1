"""Ends the connection of an upload that was answered before it had all arrived."""

import anyio
from starlette.datastructures import Headers, MutableHeaders
from starlette.types import ASGIApp, Message, Receive, Scope, Send

LINGER_SECONDS = 5.0


class LingeringClose:
    """ASGI middleware that sends the answer at once, discards the body for a while, and hangs up.

    Many clients read no answer until they have sent everything, and would see only a broken pipe
    if we hung up at once. Left alone, uvicorn would discard an endless body for ever.
    """

    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        is_unread = scope["type"] == "http" and _has_body(Headers(scope=scope))

        async def receive_and_note_end() -> Message:
            nonlocal is_unread
            message = await receive()
            is_unread = message.get("more_body", False)
            return message

        async def send_and_linger(message: Message) -> None:
            if is_unread and message["type"] == "http.response.start":
                MutableHeaders(scope=message)["Connection"] = "close"
            elif is_unread and not message.get("more_body"):
                await send({**message, "more_body": True})
                with anyio.move_on_after(LINGER_SECONDS):
                    while is_unread:
                        await receive_and_note_end()
                message = {"type": "http.response.body"}
            await send(message)

        await self._app(scope, receive_and_note_end, send_and_linger)


def _has_body(headers: Headers) -> bool:
    return "transfer-encoding" in headers or headers.get("content-length", "0") != "0"
