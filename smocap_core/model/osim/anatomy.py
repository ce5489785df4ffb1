def with_anatomy(m):
    return m
