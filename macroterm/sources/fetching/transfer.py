"""One HTTP request, and what its failure means for the next."""

import logging
import ssl
import time
import zlib
from http import HTTPStatus
from typing import NamedTuple

import requests
import urllib3

from macroterm.errors import InputError
from macroterm.settings.data import Downloads
from macroterm.sources.cells.files import MAX_FILE_BYTES, MEGABYTE, gunzipped, is_web_page

TIMEOUTS_IN_ALL = 20  # a transfer that trickles is given up after this many time-outs
SECONDS_BETWEEN_LINES = 3.0
_PASSING = (408, 425, 429, 500, 502, 503, 504)
_BAD_BUNDLE = (
    "the file of trusted certificates is missing or holds none: correct or unset "
    "REQUESTS_CA_BUNDLE and CURL_CA_BUNDLE"
)

console = logging.getLogger("macroterm.progress")


class Failure(Exception):
    """A fault that neither waiting nor another of the source's addresses would cure."""


class Absent(Failure):
    """There is no such file at this address."""


class TransientFailure(Failure):
    """Worth another attempt, after `wait` seconds if the server asked for that."""

    def __init__(self, reason: str, wait: float = 0) -> None:
        super().__init__(reason)
        self.wait = wait


class Silence(TransientFailure):
    """The server did not even begin to answer."""


class Body(NamedTuple):
    """`whole` is False if the body just stopped, with no length or end mark to check it by."""

    content: bytes
    whole: bool


def transfer(address: str, settings: Downloads) -> Body:
    """The body at `address`. Proxies and certificates come from the environment."""
    timeout, headers = settings.timeout, {"Accept-Encoding": "gzip, deflate"}
    if settings.user_agent:  # some servers hang on any but the library's own
        headers["User-Agent"] = settings.user_agent
    try:
        with requests.get(address, headers=headers, timeout=timeout, stream=True) as response:
            _check_status(response)
            encoding = response.headers.get("Content-Encoding", "identity").strip().lower()
            marked = response.raw.chunked or response.raw.length_remaining is not None
            content = _decoded(_body(response, timeout), encoding)
    except requests.exceptions.SSLError as error:
        raise _secure_failure(error) from None
    except requests.exceptions.ProxyError:
        raise TransientFailure("the proxy named in the environment did not connect") from None
    except requests.Timeout:
        raise Silence(f"the server was silent for {timeout:g} s") from None
    except urllib3.exceptions.TimeoutError:
        raise TransientFailure(f"the server was silent for {timeout:g} s") from None
    except requests.ConnectionError:
        raise TransientFailure("the connection failed") from None
    except urllib3.exceptions.HTTPError:
        raise TransientFailure("the connection was cut") from None
    except requests.RequestException as error:
        raise Failure(f"the request failed ({type(error).__name__})") from None
    except OSError:  # requests looks for the certificates' file before it connects
        raise Failure(_BAD_BUNDLE) from None
    if is_web_page(content):
        raise Absent("the server sent a web page in place of the file")
    return Body(content, marked or encoding != "identity")


def _secure_failure(error: BaseException | None) -> Failure:
    """The failure behind a TLS error: lasting for a bad certificate, else transient."""
    while error and not isinstance(error, ssl.SSLError):
        error = error.__cause__ or error.__context__
    if isinstance(error, ssl.SSLCertVerificationError):
        return Failure(
            f"its certificate was not accepted ({error.verify_message.rstrip('.')}; behind a "
            "company proxy, set REQUESTS_CA_BUNDLE)"
        )
    if getattr(error, "library", None) in ("X509", "PEM"):
        return Failure(_BAD_BUNDLE)
    return TransientFailure("the secure connection was cut before it was set up")


def _decoded(content: bytes, encoding: str) -> bytes:
    """The body, decompressed here since urllib3 would accept a stream that lacks its end."""
    if encoding == "identity":
        return content
    try:
        if encoding in ("gzip", "x-gzip"):
            return gunzipped("the answer", content)
        wrapped = content[:1] == b"x"  # servers send deflate with zlib's header or without
        stream = zlib.decompressobj(zlib.MAX_WBITS if wrapped else -zlib.MAX_WBITS)
        content = stream.decompress(content, MAX_FILE_BYTES)
        if stream.eof:
            return content
    except (InputError, zlib.error):
        pass
    raise TransientFailure("the compressed answer was cut, damaged or too large")


def _check_status(response: requests.Response) -> None:
    status = response.status_code
    if status == HTTPStatus.OK:
        return
    answer = f"the server answered {status}"
    if status in _PASSING:
        try:
            wait = urllib3.Retry().parse_retry_after(response.headers.get("Retry-After", "0"))
        except urllib3.exceptions.InvalidHeader:
            wait = 0
        raise TransientFailure(answer, wait)
    if status in (HTTPStatus.NOT_FOUND, HTTPStatus.GONE):
        raise Absent(f"{answer}, not found")
    if status in (HTTPStatus.UNAUTHORIZED, HTTPStatus.FORBIDDEN):
        raise Failure(f"{answer}: it may admit browsers only")
    raise Failure(answer)


def _body(response: requests.Response, timeout: float) -> bytes:
    length = response.headers.get("Content-Length", "")
    total = int(length) if length.isdecimal() else 0
    content = bytearray()
    began = said = time.monotonic()
    while max(total, len(content)) <= MAX_FILE_BYTES:
        # Unlike iter_content, read1 returns what has arrived, so that the clock is looked at.
        chunk = response.raw.read1(2**16, decode_content=False)
        if not chunk:
            if response.raw.length_remaining:
                raise TransientFailure("the connection was cut")
            return bytes(content)
        content += chunk
        now = time.monotonic()
        if now - began > TIMEOUTS_IN_ALL * timeout:
            raise TransientFailure(f"the transfer was not done after {now - began:.0f} s")
        if now - said >= SECONDS_BETWEEN_LINES:
            said, name = now, response.url.rpartition("/")[2]
            of_total = f" of {total / MEGABYTE:.1f}" if total else ""
            console.info("%s: %.1f%s MB", name, response.raw.tell() / MEGABYTE, of_total)
    raise Failure(f"the file is larger than the limit of {MAX_FILE_BYTES // MEGABYTE} MB")
