/* Rust's library asks Windows for random numbers by ProcessPrng, which Wine 8 lacks. Only the tests use this. */

#include <windows.h>

#include <ntsecapi.h>

__declspec(dllexport) BOOL WINAPI ProcessPrng(PBYTE bytes, SIZE_T length) {
    return RtlGenRandom(bytes, (ULONG)length);
}
