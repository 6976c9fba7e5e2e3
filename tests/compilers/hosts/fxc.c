// fxc SOURCE PROFILE FLAGS BYTECODE: compiles HLSL with FXC, and prints the CPU seconds it took.
#define COBJMACROS
#include <d3dcompiler.h>

#include "files.h"

int main(int count, char **arguments) {
    REQUIRE(count == 5, "usage: fxc SOURCE PROFILE FLAGS BYTECODE\n");
    Bytes source = read_file(arguments[1]);
    ID3DBlob *code = NULL, *errors = NULL;
    HRESULT status = D3DCompile(source.start, source.size, arguments[1], NULL, NULL, "main",
                                arguments[2], atoi(arguments[3]), 0, &code, &errors);
    REQUIRE(SUCCEEDED(status), "%s\n",
            errors ? (char *)ID3D10Blob_GetBufferPointer(errors) : "FXC gave no reason");
    write_file(arguments[4], ID3D10Blob_GetBufferPointer(code), ID3D10Blob_GetBufferSize(code));

    FILETIME unused, user;
    GetProcessTimes(GetCurrentProcess(), &unused, &unused, &unused, &user);
    ULARGE_INTEGER ticks = {.LowPart = user.dwLowDateTime, .HighPart = user.dwHighDateTime};
    printf("%.1f\n", ticks.QuadPart / 1e7);
}
