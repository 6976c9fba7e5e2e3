// One dispatch, as cases/dispatch.rs describes it in a file.
#pragma once
#include <string.h>

#include "files.h"

enum { MOST_BINDINGS = 16 };

typedef struct {
    // uniform, table, buffer, sampler, sheet, 2d, array, cube or cubes; empty if nothing is bound.
    // The shader writes to those that are a buffer or a sheet.
    char kind[16];
    // For a texture: unorm, srgb, float or uint, each with four channels.
    char texel[16];
    unsigned width, height, layers;
    Bytes bytes;
} Binding;

typedef struct {
    unsigned groups[3], workgroup[3];
    Binding bindings[MOST_BINDINGS];
} Dispatch;

static inline int is(const char *word, const char *other) { return strcmp(word, other) == 0; }

static inline int is_written(const Binding *binding) {
    return is(binding->kind, "buffer") || is(binding->kind, "sheet");
}

// Writes what the shader wrote, one binding after another.
static inline void write_results(const char *path, const Dispatch *dispatch) {
    FILE *file = fopen(path, "wb");
    REQUIRE(file, "cannot write %s\n", path);
    for (int slot = 0; slot < MOST_BINDINGS; slot++) {
        const Binding *binding = &dispatch->bindings[slot];
        if (is_written(binding)) {
            fwrite(binding->bytes.start, 1, binding->bytes.size, file);
        }
    }
    REQUIRE(fclose(file) == 0, "cannot write %s\n", path);
}

static inline Dispatch read_dispatch(const char *path) {
    Dispatch dispatch = {};
    unsigned *groups = dispatch.groups, *workgroup = dispatch.workgroup, slot;
    FILE *file = fopen(path, "r");
    REQUIRE(file && fscanf(file, "%u %u %u of %u %u %u", groups, groups + 1, groups + 2, workgroup,
                           workgroup + 1, workgroup + 2) == 6,
            "cannot read %s\n", path);
    while (fscanf(file, "%u", &slot) == 1) {
        Binding *binding = &dispatch.bindings[slot];
        char contents[256];
        REQUIRE(slot < MOST_BINDINGS &&
                    fscanf(file, "%15s %15s %u %u %u %255s", binding->kind, binding->texel,
                           &binding->width, &binding->height, &binding->layers, contents) == 6,
                "cannot read binding %u of %s\n", slot, path);
        binding->bytes = read_file(contents);
    }
    fclose(file);
    return dispatch;
}
