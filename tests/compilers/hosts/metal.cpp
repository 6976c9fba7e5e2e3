// PROGRAM [DISPATCH RESULT]...: runs the MSL kernel that it is linked with, a group at a time.
#include <barrier>
#include <thread>
#include <vector>

#include "metal_stdlib"

using namespace metal;

// metal.py adds these to the kernel.
extern bool has_barriers;
void run_thread(const Binding *bindings, uint3 threadgroup_position_in_grid,
                uint3 thread_position_in_grid);

template <class Texel> static Texel &texel_at(const Binding &texture, uint2 at, uint layer) {
    REQUIRE(at.x < texture.width && at.y < texture.height && layer < texture.layers,
            "(%u, %u) of layer %u is outside the texture\n", at.x, at.y, layer);
    Texel *texels = static_cast<Texel *>(texture.bytes.start);
    return texels[(layer * texture.height + at.y) * texture.width + at.x];
}

using Codes = vec<unsigned char, 4>;

void metal::read_texel(const Binding &texture, uint2 at, uint layer, uint4 &texel) {
    texel = texel_at<uint4>(texture, at, layer);
}

void metal::read_texel(const Binding &texture, uint2 at, uint layer, float4 &texel) {
    if (is(texture.texel, "float")) {
        texel = texel_at<float4>(texture, at, layer);
        return;
    }
    texel = float4(texel_at<Codes>(texture, at, layer)) / 255;
    if (is(texture.texel, "srgb")) {
        float4 light = select(pow((texel + 0.055f) / 1.055f, 2.4f), texel / 12.92f, texel <= 0.04045f);
        texel = float4(light.x, light.y, light.z, texel.w);
    }
}

void metal::write_texel(const Binding &texture, uint2 at, float4 texel) {
    if (is(texture.texel, "float")) {
        texel_at<float4>(texture, at, 0) = texel;
    } else {
        texel_at<Codes>(texture, at, 0) = Codes(rint(saturate(texel) * 255));
    }
}

float4 metal::sample_cube(const Binding &texture, float3 direction, uint cube) {
    auto [x, y, z] = static_cast<Lanes<float, 3>>(direction);
    // For each face: how far the direction goes to its right, down it, and toward it.
    float3 faces[] = {{-z, -y, x}, {z, -y, -x}, {x, z, y}, {x, -z, -y}, {x, -y, z}, {-x, -y, -z}};
    uint face = 0;
    for (uint other = 1; other < 6; other++) {
        face = faces[other].z > faces[face].z ? other : face;
    }
    float2 place = (faces[face].swizzle<0, 1>() / faces[face].z + 1) / 2;
    float4 texel;
    read_texel(texture, uint2(place * texture.width), 6 * cube + face, texel);
    return texel;
}

static std::barrier<> *group_barrier;

void metal::threadgroup_barrier(mem_flags) { group_barrier->arrive_and_wait(); }

static uint3 place_in(uint3 size, uint index) {
    return uint3(index, index / size.x, index / size.x / size.y) % size;
}

static void run_group(const Dispatch &dispatch, uint3 group) {
    uint3 size = {dispatch.workgroup[0], dispatch.workgroup[1], dispatch.workgroup[2]};
    uint count = size.x * size.y * size.z;
    std::barrier<> barrier(count);
    group_barrier = &barrier;
    std::vector<std::jthread> threads;
    for (uint index = 0; index < count; index++) {
        uint3 thread = group * size + place_in(size, index);
        if (has_barriers) {
            threads.emplace_back(run_thread, dispatch.bindings, group, thread);
        } else {
            run_thread(dispatch.bindings, group, thread);
        }
    }
}

int main(int count, char **arguments) {
    REQUIRE(count % 2 == 1, "usage: PROGRAM [DISPATCH RESULT]...\n");
    for (int next = 1; next < count; next += 2) {
        Dispatch dispatch = read_dispatch(arguments[next]);
        uint3 groups = {dispatch.groups[0], dispatch.groups[1], dispatch.groups[2]};
        for (uint index = 0; index < groups.x * groups.y * groups.z; index++) {
            run_group(dispatch, place_in(groups, index));
        }
        write_results(arguments[next + 1], &dispatch);
    }
}
