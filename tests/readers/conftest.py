from ..batch.conftest import batch

__all__ = ["batch"]
