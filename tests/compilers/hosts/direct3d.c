// direct3d BYTECODE [DISPATCH RESULT]...: runs a compute shader on Direct3D 11.
#define COBJMACROS
#include <d3d11.h>

#include "dispatch.h"

#define CHECK(call)                                                                                \
    do {                                                                                           \
        HRESULT status = (call);                                                                   \
        REQUIRE(SUCCEEDED(status), "%s: %lx\n", #call, status);                                    \
    } while (0)

static ID3D11Device *device;
static ID3D11DeviceContext *context;

// Without any `use`, these two make a resource to read back through.
static ID3D11Resource *make_buffer(const Binding *binding, UINT use) {
    int is_raw = use && use != D3D11_BIND_CONSTANT_BUFFER;
    D3D11_BUFFER_DESC description = {
        .ByteWidth = binding->bytes.size,
        .Usage = use ? D3D11_USAGE_DEFAULT : D3D11_USAGE_STAGING,
        .BindFlags = use,
        .CPUAccessFlags = use ? 0 : D3D11_CPU_ACCESS_READ,
        .MiscFlags = is_raw ? D3D11_RESOURCE_MISC_BUFFER_ALLOW_RAW_VIEWS : 0,
    };
    D3D11_SUBRESOURCE_DATA contents = {.pSysMem = binding->bytes.start};
    ID3D11Buffer *buffer;
    CHECK(ID3D11Device_CreateBuffer(device, &description, &contents, &buffer));
    return (ID3D11Resource *)buffer;
}

static DXGI_FORMAT format_of(const Binding *binding) {
    return is(binding->texel, "unorm")   ? DXGI_FORMAT_R8G8B8A8_UNORM
           : is(binding->texel, "srgb")  ? DXGI_FORMAT_R8G8B8A8_UNORM_SRGB
           : is(binding->texel, "float") ? DXGI_FORMAT_R32G32B32A32_FLOAT
                                         : DXGI_FORMAT_R32G32B32A32_UINT;
}

static ID3D11Resource *make_texture(const Binding *binding, UINT use) {
    int is_cube = is(binding->kind, "cube") || is(binding->kind, "cubes");
    D3D11_TEXTURE2D_DESC description = {
        .Width = binding->width,
        .Height = binding->height,
        .MipLevels = 1,
        .ArraySize = binding->layers,
        .Format = format_of(binding),
        .SampleDesc.Count = 1,
        .Usage = use ? D3D11_USAGE_DEFAULT : D3D11_USAGE_STAGING,
        .BindFlags = use,
        .CPUAccessFlags = use ? 0 : D3D11_CPU_ACCESS_READ,
        .MiscFlags = is_cube ? D3D11_RESOURCE_MISC_TEXTURECUBE : 0,
    };
    D3D11_SUBRESOURCE_DATA layers[binding->layers];
    size_t layer_bytes = binding->bytes.size / binding->layers;
    for (UINT layer = 0; layer < binding->layers; layer++) {
        layers[layer] = (D3D11_SUBRESOURCE_DATA){
            .pSysMem = (char *)binding->bytes.start + layer * layer_bytes,
            .SysMemPitch = layer_bytes / binding->height,
        };
    }
    ID3D11Texture2D *texture;
    CHECK(ID3D11Device_CreateTexture2D(device, &description, layers, &texture));
    return (ID3D11Resource *)texture;
}

static void bind_uniform(UINT slot, const Binding *binding) {
    ID3D11Buffer *buffer = (ID3D11Buffer *)make_buffer(binding, D3D11_BIND_CONSTANT_BUFFER);
    ID3D11DeviceContext_CSSetConstantBuffers(context, slot, 1, &buffer);
}

static void bind_sampler(UINT slot) {
    D3D11_SAMPLER_DESC nearest = {
        .Filter = D3D11_FILTER_MIN_MAG_MIP_POINT,
        .AddressU = D3D11_TEXTURE_ADDRESS_CLAMP,
        .AddressV = D3D11_TEXTURE_ADDRESS_CLAMP,
        .AddressW = D3D11_TEXTURE_ADDRESS_CLAMP,
        .ComparisonFunc = D3D11_COMPARISON_NEVER,
    };
    ID3D11SamplerState *sampler;
    CHECK(ID3D11Device_CreateSamplerState(device, &nearest, &sampler));
    ID3D11DeviceContext_CSSetSamplers(context, slot, 1, &sampler);
}

static void bind_input(UINT slot, const Binding *binding) {
    int is_table = is(binding->kind, "table");
    ID3D11Resource *resource =
        (is_table ? make_buffer : make_texture)(binding, D3D11_BIND_SHADER_RESOURCE);
    D3D11_SHADER_RESOURCE_VIEW_DESC words = {
        .Format = DXGI_FORMAT_R32_TYPELESS,
        .ViewDimension = D3D11_SRV_DIMENSION_BUFFEREX,
        .BufferEx = {0, binding->bytes.size / 4, D3D11_BUFFEREX_SRV_FLAG_RAW},
    };
    // A texture's default view has the dimension that its layers and flags call for.
    ID3D11ShaderResourceView *view;
    CHECK(ID3D11Device_CreateShaderResourceView(device, resource, is_table ? &words : NULL, &view));
    ID3D11DeviceContext_CSSetShaderResources(context, slot, 1, &view);
}

static ID3D11Resource *make_output(const Binding *binding, UINT use) {
    return (is(binding->kind, "buffer") ? make_buffer : make_texture)(binding, use);
}

static ID3D11Resource *bind_output(UINT slot, const Binding *binding) {
    ID3D11Resource *resource = make_output(binding, D3D11_BIND_UNORDERED_ACCESS);
    D3D11_UNORDERED_ACCESS_VIEW_DESC words = {
        .Format = DXGI_FORMAT_R32_TYPELESS,
        .ViewDimension = D3D11_UAV_DIMENSION_BUFFER,
        .Buffer = {0, binding->bytes.size / 4, D3D11_BUFFER_UAV_FLAG_RAW},
    };
    ID3D11UnorderedAccessView *view;
    CHECK(ID3D11Device_CreateUnorderedAccessView(
        device, resource, is(binding->kind, "buffer") ? &words : NULL, &view));
    ID3D11DeviceContext_CSSetUnorderedAccessViews(context, slot, 1, &view, NULL);
    return resource;
}

static void read_back(ID3D11Resource *resource, Binding *binding) {
    ID3D11Resource *staging = make_output(binding, 0);
    ID3D11DeviceContext_CopyResource(context, staging, resource);
    D3D11_MAPPED_SUBRESOURCE mapped;
    CHECK(ID3D11DeviceContext_Map(context, staging, 0, D3D11_MAP_READ, 0, &mapped));
    size_t row_bytes = binding->bytes.size / binding->height;
    for (UINT row = 0; row < binding->height; row++) {
        memcpy((char *)binding->bytes.start + row * row_bytes,
               (char *)mapped.pData + row * mapped.RowPitch, row_bytes);
    }
}

static void run(Dispatch dispatch, const char *result) {
    ID3D11Resource *written[MOST_BINDINGS] = {};
    for (UINT slot = 0; slot < MOST_BINDINGS; slot++) {
        Binding *binding = &dispatch.bindings[slot];
        if (is(binding->kind, "uniform")) {
            bind_uniform(slot, binding);
        } else if (is(binding->kind, "sampler")) {
            bind_sampler(slot);
        } else if (is_written(binding)) {
            written[slot] = bind_output(slot, binding);
        } else if (!is(binding->kind, "")) {
            bind_input(slot, binding);
        }
    }
    UINT *groups = dispatch.groups;
    ID3D11DeviceContext_Dispatch(context, groups[0], groups[1], groups[2]);
    for (UINT slot = 0; slot < MOST_BINDINGS; slot++) {
        if (written[slot]) {
            read_back(written[slot], &dispatch.bindings[slot]);
        }
    }
    write_results(result, &dispatch);
}

int main(int count, char **arguments) {
    REQUIRE(count % 2 == 0, "usage: direct3d BYTECODE [DISPATCH RESULT]...\n");
    D3D_FEATURE_LEVEL level = D3D_FEATURE_LEVEL_11_0;
    CHECK(D3D11CreateDevice(NULL, D3D_DRIVER_TYPE_HARDWARE, NULL, 0, &level, 1, D3D11_SDK_VERSION,
                            &device, NULL, &context));
    Bytes code = read_file(arguments[1]);
    ID3D11ComputeShader *shader;
    CHECK(ID3D11Device_CreateComputeShader(device, code.start, code.size, NULL, &shader));
    ID3D11DeviceContext_CSSetShader(context, shader, NULL, 0);
    for (int next = 2; next < count; next += 2) {
        run(read_dispatch(arguments[next]), arguments[next + 1]);
    }
    // An orderly exit now and then crashes in Mesa, whose threads are still running.
    TerminateProcess(GetCurrentProcess(), 0);
}
