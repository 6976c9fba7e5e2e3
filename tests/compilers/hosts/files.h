// Whole files in and out, for programs that end at the first failure.
#pragma once
#include <stdio.h>
#include <stdlib.h>

#define REQUIRE(condition, ...)                                                                    \
    do {                                                                                           \
        if (!(condition)) {                                                                        \
            fprintf(stderr, __VA_ARGS__);                                                          \
            exit(1);                                                                               \
        }                                                                                          \
    } while (0)

typedef struct {
    void *start;
    size_t size;
} Bytes;

static inline Bytes read_file(const char *path) {
    FILE *file = fopen(path, "rb");
    REQUIRE(file && fseek(file, 0, SEEK_END) == 0, "cannot open %s\n", path);
    size_t size = ftell(file);
    Bytes bytes = {malloc(size), size};
    rewind(file);
    REQUIRE(fread(bytes.start, 1, size, file) == size, "cannot read %s\n", path);
    fclose(file);
    return bytes;
}

static inline void write_file(const char *path, const void *start, size_t size) {
    FILE *file = fopen(path, "wb");
    REQUIRE(file && fwrite(start, 1, size, file) == size && fclose(file) == 0,
            "cannot write %s\n", path);
}
