"""Discovery, decoding, unsaved buffers and the cache: all the I/O."""
