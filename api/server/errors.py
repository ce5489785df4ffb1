"""Errors as JSON for the API, and as a page for people."""

from collections.abc import Mapping
from http import HTTPStatus

from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import JSONResponse, Response

from ..jobs.refusals import Refusal, TooMany
from .context import Context


def error_response(
    request: Request,
    status: int,
    detail: str,
    headers: Mapping[str, str] | None = None,
    **more: object,
) -> Response:
    """`more` is added to the JSON."""
    if request.scope["path"].startswith(("/api/", "/healthz", "/openapi.json")):
        return JSONResponse({"detail": detail, **more}, status, headers)
    server: Context = request.state.context
    page = server.page(
        request, "error.html", status, title=HTTPStatus(status).phrase, detail=detail
    )
    page.headers.update(headers or {})
    return page


def refusal_response(request: Request, refusal: Refusal) -> Response:
    headers = {"Retry-After": str(refusal.wait_seconds)} if isinstance(refusal, TooMany) else {}
    more = {"subjects": refusal.subjects} if refusal.subjects else {}
    return error_response(request, refusal.status, str(refusal), headers, **more)


async def routing_error(request: Request, error: Exception) -> Response:
    """The handler for an unknown address or method."""
    assert isinstance(error, HTTPException)
    is_unknown = error.status_code == HTTPStatus.NOT_FOUND
    detail = "There is nothing at this address. Check the link." if is_unknown else error.detail
    return error_response(request, error.status_code, detail, error.headers)


async def invalid_address(request: Request, error: Exception) -> Response:
    """The handler for a part of the path that has the wrong type. Nothing else is validated so."""
    return await routing_error(request, HTTPException(HTTPStatus.NOT_FOUND))
