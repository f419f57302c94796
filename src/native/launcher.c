/* lcsdiff-driver: hand one file to the Python worker of the git process that called us.
 *
 * With no worker to answer, become the Python driver, which prints this file and then starts one.
 * Nothing is printed until a whole reply is in, so that any failure can still take that path.
 * lcsdiff/cli/worker/ is the other end, and its wire.py describes the messages.
 * lcsdiff/cli/launcher.py is the twin of this file. */
#include <dirent.h>
#include <errno.h>
#include <limits.h>
#include <poll.h>
#include <signal.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <unistd.h>

extern char **environ;

/* A socket's whole path must fit in 104 bytes on macOS and the BSDs. */
enum { TROUBLE = 2, NO_ANSWER = -1, LONGEST_TMPDIR = 56, TICKET_SIZE = 96 };

typedef struct {
    uint64_t status, out_size, err_size;
} ReplyHeader;

static bool starts_with(const char *text, const char *start)
{
    return !strncmp(text, start, strlen(start));
}

static uint64_t digest_text(uint64_t digest, const char *text)
{
    do
        digest = (digest ^ (unsigned char)*text) * 0x100000001B3u;
    while (*text++);
    return digest;
}

/* A worker answers only calls whose program, folder and environment are its own. */
static uint64_t digest_surroundings(const char *program)
{
    char folder[PATH_MAX];
    struct stat pids = {0};
    stat("/proc/self/ns/pid", &pids); /* containers can share /tmp, and each counts from 1 */
    uint64_t digest = digest_text(0xCBF29CE484222325u ^ pids.st_ino, program);
    digest = digest_text(digest, getcwd(folder, sizeof folder) ? folder : "");
    for (char **entry = environ; *entry; entry++)
        if (!starts_with(*entry, "GIT_DIFF_PATH_") && !starts_with(*entry, "BASE="))
            digest = digest_text(digest, *entry);
    return digest;
}

static bool write_all(int file, const char *data, size_t size)
{
    while (size) {
        ssize_t done = write(file, data, size);
        if (done >= 0)
            data += done, size -= (size_t)done;
        else if (errno == EAGAIN)
            poll(&(struct pollfd){.fd = file, .events = POLLOUT}, 1, -1);
        else if (errno != EINTR)
            return false;
    }
    return true;
}

static bool read_all(int file, void *buffer, size_t size)
{
    for (char *at = buffer; size;) {
        ssize_t done = read(file, at, size);
        if (done > 0)
            at += done, size -= (size_t)done;
        else if (done == 0 || errno != EINTR)
            return false;
    }
    return true;
}

static bool send_request(int worker, char **arguments)
{
    struct winsize window = {0};
    int columns = -1;
    if (isatty(STDOUT_FILENO))
        columns = ioctl(STDOUT_FILENO, TIOCGWINSZ, &window) ? 0 : window.ws_col;
    char *request = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&request, &size);
    if (!stream)
        return false;
    fprintf(stream, "%d%c%d%c", (int)getppid(), 0, columns, 0);
    for (; *arguments; arguments++)
        fwrite(*arguments, 1, strlen(*arguments) + 1, stream);
    bool whole = !ferror(stream);
    bool sent = !fclose(stream) && whole && write_all(worker, request, size) &&
                !shutdown(worker, SHUT_WR);
    free(request);
    return sent;
}

/* The reply's stdout then stderr, or NULL unless all of it came. */
static char *receive_reply(int worker, ReplyHeader *header)
{
    if (!read_all(worker, header, sizeof *header) || header->out_size > INT32_MAX ||
        header->err_size > INT32_MAX)
        return NULL;
    size_t size = (size_t)(header->out_size + header->err_size);
    char *body = malloc(size + 1);
    if (body && read_all(worker, body, size))
        return body;
    free(body);
    return NULL;
}

static char *ask(const char *folder, const char *name, char **arguments, ReplyHeader *header)
{
    struct sockaddr_un address = {.sun_family = AF_UNIX};
    int length = snprintf(address.sun_path, sizeof address.sun_path, "%s/%s", folder, name);
    int worker = length < (int)sizeof address.sun_path ? socket(AF_UNIX, SOCK_STREAM, 0) : -1;
    if (worker < 0)
        return NULL;
    bool asked = !connect(worker, (struct sockaddr *)&address, sizeof address) &&
                 send_request(worker, arguments);
    char *body = asked ? receive_reply(worker, header) : NULL;
    close(worker);
    return body;
}

/* Where a shell stands between, our parent is not git. A worker knows whose calls are its own. */
static char *ask_each(const char *folder, const char *start, char **arguments, ReplyHeader *header)
{
    char *body = NULL;
    DIR *sockets = opendir(folder);
    for (struct dirent *entry; sockets && !body && (entry = readdir(sockets));)
        if (starts_with(entry->d_name, start))
            body = ask(folder, entry->d_name, arguments, header);
    if (sockets)
        closedir(sockets);
    return body;
}

static int print_reply(ReplyHeader header, const char *body)
{
    if (write_all(STDOUT_FILENO, body, header.out_size)) {
        write_all(STDERR_FILENO, body + header.out_size, header.err_size);
        return (int)header.status;
    }
    if (errno == EPIPE)
        return NO_ANSWER; /* Python will find the same, and knows how to stop git */
    fprintf(stderr, "lcsdiff: cannot write the output: %s\n", strerror(errno));
    return TROUBLE;
}

static bool is_private(const char *folder)
{
    struct stat found;
    return !lstat(folder, &found) && S_ISDIR(found.st_mode) && found.st_uid == geteuid() &&
           !(found.st_mode & 077);
}

/* The exit status. After NO_ANSWER, `ticket` tells Python where to listen. */
static int ask_worker(const char *program, char **arguments, char *ticket)
{
    const char *off = getenv("LCSDIFF_NO_WORKER"), *counter = getenv("GIT_DIFF_PATH_COUNTER");
    if ((off && *off && strcmp(off, "0")) || !counter)
        return NO_ANSWER;
    const char *top = getenv("TMPDIR");
    if (!top || *top != '/' || strlen(top) > LONGEST_TMPDIR || access(top, W_OK))
        top = "/tmp";
    char folder[LONGEST_TMPDIR + 20], start[18], name[32];
    snprintf(folder, sizeof folder, "%s/lcsdiff-%u", top, (unsigned)geteuid());
    snprintf(start, sizeof start, "%llx-", (unsigned long long)digest_surroundings(program));
    snprintf(name, sizeof name, "%s%d", start, (int)getppid());
    snprintf(ticket, TICKET_SIZE, "%s/%s", folder, start);
    if (!is_private(folder))
        return NO_ANSWER;
    ReplyHeader header;
    char *body = ask(folder, name, arguments, &header);
    if (!body && strcmp(counter, "1"))
        body = ask_each(folder, start, arguments, &header);
    int status = body ? print_reply(header, body) : NO_ANSWER;
    free(body);
    return status;
}

static bool find_self(const char *name, char *self)
{
    if (strchr(name, '/'))
        return realpath(name, self);
    for (const char *entry = getenv("PATH"); entry; entry = strchr(entry, ':')) {
        char path[PATH_MAX];
        entry += *entry == ':';
        int length = (int)strcspn(entry, ":");
        snprintf(path, sizeof path, "%.*s/%s", length, entry, name);
        if (*entry == '/' && !access(path, X_OK))
            return realpath(path, self);
    }
    errno = ENOENT;
    return false;
}

/* The lcsdiff command installed beside this one, which starts the right Python. */
static bool find_program(const char *name, char *program)
{
    char self[PATH_MAX];
    if (!realpath("/proc/self/exe", self) && !find_self(name, self))
        return false;
    *strrchr(self, '/') = '\0';
    return snprintf(program, PATH_MAX, "%s/lcsdiff", self) < PATH_MAX;
}

int main(int count, char **arguments)
{
    char program[PATH_MAX] = "lcsdiff", ticket[TICKET_SIZE] = "";
    signal(SIGPIPE, SIG_IGN);
    if (count > 0 && find_program(arguments[0], program)) {
        int status = ask_worker(program, arguments + 1, ticket);
        if (status != NO_ANSWER)
            return status;
        arguments[0] = program;
        if (!setenv("LCSDIFF_TICKET", ticket, 1) && !setenv("LCSDIFF_COMMAND", "lcsdiff-driver", 0))
            execv(program, arguments);
    }
    fprintf(stderr, "lcsdiff: cannot run %s: %s; install lcsdiff again\n", program, strerror(errno));
    return TROUBLE;
}
