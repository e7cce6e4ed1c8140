"""The cache that holds the throttles' counts."""

from collections.abc import Callable
from typing import Any

from django.core.cache.backends.locmem import LocMemCache
from django.core.cache.backends.redis import RedisCache
from redis import RedisError


def _falling_back(name: str) -> Callable[..., Any]:
    def method(self: "SharedOrLocalCache", *args: Any, **kwargs: Any) -> Any:
        try:
            return getattr(RedisCache, name)(self, *args, **kwargs)
        except RedisError:
            return getattr(LocMemCache("broker away", {}), name)(*args, **kwargs)

    return method


class SharedOrLocalCache(RedisCache):
    """While the broker is away each process counts for itself, so people can still sign in, upload and score."""

    add = _falling_back("add")
    get = _falling_back("get")
    set = _falling_back("set")
    incr = _falling_back("incr")
    delete = _falling_back("delete")
