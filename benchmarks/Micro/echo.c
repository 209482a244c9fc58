/* A bare pipe round trip: nothing but blocking reads and writes between this process and a child. */
#include <spawn.h>
#include <unistd.h>

extern char **environ;
static int requests[2], replies[2];

/* The child must echo its input, and ends when this process does. */
int start(char *const command[])
{
    posix_spawn_file_actions_t actions;
    pid_t child;
    if (pipe(requests) || pipe(replies) || posix_spawn_file_actions_init(&actions))
        return -1;
    posix_spawn_file_actions_adddup2(&actions, requests[0], 0);
    posix_spawn_file_actions_adddup2(&actions, replies[1], 1);
    posix_spawn_file_actions_addclose(&actions, requests[1]);
    const int error = posix_spawnp(&child, command[0], &actions, 0, command, environ);
    return close(requests[0]) | close(replies[1]) | error;
}

int round_trips(int count)
{
    double values[2] = {0};
    while (count--) {
        if (write(requests[1], values, sizeof values) < 0 || read(replies[0], values, sizeof values) <= 0)
            return -1;
    }
    return 0;
}
