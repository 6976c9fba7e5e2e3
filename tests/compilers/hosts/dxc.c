// dxc SOURCE FLAG...: compiles and validates HLSL with DXC, and keeps nothing.
#include <windows.h>

#include "files.h"

// MinGW has no dxcapi.h. These are its interfaces, as far as they are used; each starts with the
// three methods of IUnknown.
typedef struct Blob {
    struct {
        void *unknown[3];
        const char *(*GetBufferPointer)(struct Blob *);
        size_t (*GetBufferSize)(struct Blob *);
    } *methods;
} Blob;

typedef struct Result {
    struct {
        void *unknown[3];
        HRESULT (*GetStatus)(struct Result *, HRESULT *);
        void *GetResult;
        HRESULT (*GetErrorBuffer)(struct Result *, Blob **);
    } *methods;
} Result;

typedef struct {
    Bytes text;
    UINT encoding;
} Source;

typedef struct Compiler {
    struct {
        void *unknown[3];
        HRESULT (*Compile)(struct Compiler *, Source *, wchar_t **flags, UINT flag_count,
                           void *includes, const GUID *, Result **);
    } *methods;
} Compiler;

typedef HRESULT (*CreateInstance)(const GUID *, const GUID *, Compiler **);

static const GUID CLSID_DxcCompiler = {
    0x73e22d93, 0xe6ce, 0x47f3, {0xb5, 0xbf, 0xf0, 0x66, 0x4f, 0x39, 0xc1, 0xb0}};
static const GUID IID_IDxcCompiler3 = {
    0x228b4687, 0x5a6a, 0x4730, {0x90, 0x0c, 0x97, 0x02, 0xb2, 0x20, 0x3f, 0x54}};
static const GUID IID_IDxcResult = {
    0x58346cda, 0xdde7, 0x4497, {0x94, 0x61, 0x6f, 0x87, 0xaf, 0x5e, 0x06, 0x59}};

int main(int count, char **arguments) {
    REQUIRE(count >= 2, "usage: dxc SOURCE FLAG...\n");
    void *create = GetProcAddress(LoadLibraryA("dxcompiler.dll"), "DxcCreateInstance");
    Compiler *compiler;
    REQUIRE(create && SUCCEEDED(((CreateInstance)create)(&CLSID_DxcCompiler, &IID_IDxcCompiler3,
                                                         &compiler)),
            "cannot load dxcompiler.dll\n");

    Source source = {read_file(arguments[1]), CP_UTF8};
    wchar_t **flags = CommandLineToArgvW(GetCommandLineW(), &count) + 2;
    Result *result;
    HRESULT status = compiler->methods->Compile(compiler, &source, flags, count - 2, NULL,
                                                &IID_IDxcResult, &result);
    REQUIRE(SUCCEEDED(status), "DXC did not run: %lx\n", status);

    // Like wgpu, take any message for a failure.
    Blob *errors;
    result->methods->GetStatus(result, &status);
    result->methods->GetErrorBuffer(result, &errors);
    int length = errors->methods->GetBufferSize(errors);
    const char *message = length ? errors->methods->GetBufferPointer(errors) : "";
    REQUIRE(SUCCEEDED(status) && !*message, "%.*s\n", length, message);
}
