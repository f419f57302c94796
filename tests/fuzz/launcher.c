/* libFuzzer target: the launcher takes a worker's reply only if all of it came. */
#define main launcher_main
#include "../../src/native/launcher.c"
#undef main

#include <assert.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    int ends[2];
    assert(!pipe(ends) && write_all(ends[1], (const char *)bytes, size) && !close(ends[1]));
    ReplyHeader header;
    char *body = receive_reply(ends[0], &header);
    if (body) {
        size_t promised = header.out_size + header.err_size;
        assert(sizeof header + promised <= size && !memcmp(body, bytes + sizeof header, promised));
    }
    free(body);
    close(ends[0]);
    return 0;
}
