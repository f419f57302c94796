/* lcsdiff-driver: hand one file to the Python worker of the git process that called us.
 *
 * With no worker to answer, become the Python driver, which prints this file and then starts one.
 * Nothing is printed until a whole reply is in, so that any failure can still take that path.
 * lcsdiff/cli/worker.py is the other end, and describes the messages. Linux only. */
#define _GNU_SOURCE
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <signal.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/auxv.h>
#include <sys/ioctl.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <unistd.h>

enum { MAX_ANCESTORS = 6, TROUBLE = 2 };

typedef struct {
    int pid;
    unsigned long long started;
} Process;

typedef struct {
    uint64_t status, out_size, err_size;
} ReplyHeader;

/* The nearest ancestor called git. A shell stands between when the command has options. */
static bool find_git(Process *git)
{
    git->pid = getppid();
    for (int depth = 0; depth < MAX_ANCESTORS && git->pid > 1; depth++) {
        char path[64], text[1024];
        snprintf(path, sizeof path, "/proc/%d/stat", git->pid);
        int file = open(path, O_RDONLY | O_CLOEXEC), parent;
        ssize_t size = file < 0 ? -1 : read(file, text, sizeof text - 1);
        if (file >= 0)
            close(file);
        text[size < 0 ? 0 : size] = '\0';
        const char *name = strchr(text, '('), *rest = strrchr(text, ')');
        if (!name || !rest ||
            sscanf(rest, ") %*s %d %*s %*s %*s %*s %*s %*s %*s %*s %*s %*s %*s %*s %*s %*s %*s %*s %*s %llu",
                   &parent, &git->started) != 2)
            return false;
        if (rest == name + 4 && !strncmp(name, "(git", 4))
            return true;
        git->pid = parent;
    }
    return false;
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
    uint64_t digest = digest_text(0xCBF29CE484222325u, program);
    digest = digest_text(digest, getcwd(folder, sizeof folder) ? folder : "");
    for (char **entry = environ; *entry; entry++)
        if (strncmp(*entry, "GIT_DIFF_PATH_", strlen("GIT_DIFF_PATH_")))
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

static bool connect_to_worker(int worker, const char *name)
{
    /* The leading zero byte makes the name abstract: there is no file to leave behind. */
    struct sockaddr_un address = {.sun_family = AF_UNIX};
    size_t length = strlen(name);
    memcpy(address.sun_path + 1, name, length);
    struct ucred peer;
    socklen_t size = sizeof peer;
    return !connect(worker, (struct sockaddr *)&address,
                    (socklen_t)(offsetof(struct sockaddr_un, sun_path) + 1 + length)) &&
           !getsockopt(worker, SOL_SOCKET, SO_PEERCRED, &peer, &size) && peer.uid == geteuid();
}

static bool send_request(int worker, const char *digest, char **arguments)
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
    fprintf(stream, "%s%c%d%c", digest, 0, columns, 0);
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

/* Git would go on calling us for every file. Its own diff ends here by SIGPIPE, so send that,
 * but only if the closed pipe is git's too and not one that a wrapper script made. */
static void stop_git(Process git)
{
    char path[64];
    struct stat ours, theirs;
    snprintf(path, sizeof path, "/proc/%d/fd/1", git.pid);
    if (!fstat(STDOUT_FILENO, &ours) && !stat(path, &theirs) && ours.st_ino == theirs.st_ino &&
        ours.st_dev == theirs.st_dev)
        kill(git.pid, SIGPIPE);
}

static int print_reply(Process git, ReplyHeader header, const char *body)
{
    if (write_all(STDOUT_FILENO, body, header.out_size)) {
        write_all(STDERR_FILENO, body + header.out_size, header.err_size);
        return (int)header.status;
    }
    if (errno == EPIPE) {
        stop_git(git);
        return 0;
    }
    fprintf(stderr, "lcsdiff: cannot write the output: %s\n", strerror(errno));
    return TROUBLE;
}

/* The exit status, or -1 if no worker answered; `ticket` then tells Python where to listen. */
static int ask_worker(const char *program, char **arguments, char *ticket, size_t ticket_size)
{
    Process git;
    struct stat pids = {0};
    const char *off = getenv("LCSDIFF_NO_WORKER");
    if ((off && *off && strcmp(off, "0")) || !getenv("GIT_DIFF_PATH_COUNTER") || !find_git(&git))
        return -1;
    /* Containers can share socket names while each numbers its processes from 1. */
    stat("/proc/self/ns/pid", &pids);
    char name[96], digest[17];
    snprintf(name, sizeof name, "lcsdiff-%u-%llu-%d-%llu", geteuid(),
             (unsigned long long)pids.st_ino, git.pid, git.started);
    snprintf(digest, sizeof digest, "%llx", (unsigned long long)digest_surroundings(program));
    snprintf(ticket, ticket_size, "%s %s %d", name, digest, git.pid);

    int worker = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
    if (worker < 0)
        return -1;
    ReplyHeader header;
    char *body = connect_to_worker(worker, name) && send_request(worker, digest, arguments)
                     ? receive_reply(worker, &header)
                     : NULL;
    close(worker);
    int status = body ? print_reply(git, header, body) : -1;
    free(body);
    return status;
}

/* The lcsdiff command installed beside this one, which starts the right Python. */
static bool find_program(char *program)
{
    char self[PATH_MAX];
    if (!realpath("/proc/self/exe", self) && !realpath((const char *)getauxval(AT_EXECFN), self))
        return false;
    *strrchr(self, '/') = '\0';
    return snprintf(program, PATH_MAX, "%s/lcsdiff", self) < PATH_MAX;
}

int main(int count, char **arguments)
{
    char program[PATH_MAX] = "lcsdiff", ticket[160] = "";
    signal(SIGPIPE, SIG_IGN);
    if (count > 0 && find_program(program)) {
        int status = ask_worker(program, arguments + 1, ticket, sizeof ticket);
        if (status >= 0)
            return status;
        arguments[0] = program;
        if (!setenv("LCSDIFF_LAUNCHED", ticket, 1))
            execv(program, arguments);
    }
    fprintf(stderr, "lcsdiff: cannot run %s: %s; install lcsdiff again\n", program, strerror(errno));
    return TROUBLE;
}
