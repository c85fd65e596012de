"""The sample office."""

from kenshin.office.sample.demo import current_sample, make_demo

__all__ = ["current_sample", "make_demo"]
