/* The Python face of the kernel: check the arguments, release the GIL, wrap the results. */
#define Py_LIMITED_API 0x030B0000
#define PY_SSIZE_T_CLEAN
#include <Python.h>

#include "kernel.h"

/* Low enough that sums of a few positions fit in 32 bits. */
enum { MAX_ITEMS = 1 << 27 };

static PyObject *array_type;
static uint64_t hash_seed;

static bool require(bool condition, const char *message)
{
    if (!condition)
        PyErr_SetString(PyExc_ValueError, message);
    return condition;
}

static PyObject *int_array(const int32_t *values, Py_ssize_t count)
{
    if (!values)
        return PyErr_NoMemory();
    return PyObject_CallFunction(array_type, "sy#", "i", values, count * (Py_ssize_t)sizeof *values);
}

static int32_t int_count(const Py_buffer *view)
{
    return (int32_t)MIN(view->len / (Py_ssize_t)sizeof(int32_t), MAX_ITEMS);
}

static bool as_lines(const Py_buffer *data, const Py_buffer *starts, Lines *lines)
{
    *lines = (Lines){data->buf, starts->buf, int_count(starts) - 1};
    bool ok = lines->count >= 0 && int_count(starts) < MAX_ITEMS && lines->starts[0] == 0 &&
              lines->starts[lines->count] == data->len;
    for (int32_t i = 0; ok && i < lines->count; i++)
        ok = lines->starts[i] <= lines->starts[i + 1];
    return require(ok, "line starts do not fit the data");
}

/* On success the caller frees sides[0].kept. */
static bool as_sides(const Py_buffer views[2], Side sides[2])
{
    int32_t total = int_count(views) + int_count(views + 1);
    bool stray = false;
    for (int s = 0; s < 2; s++) {
        sides[s] = (Side){views[s].buf, NULL, int_count(views + s)};
        for (int32_t i = 0; i < sides[s].length; i++)
            stray |= (uint32_t)sides[s].tokens[i] >= (uint32_t)total;
    }
    if (!require(total < MAX_ITEMS, "too many tokens") || !require(!stray, "token out of range"))
        return false;
    if (!(sides[0].kept = NEW_ZEROED(uint8_t, total)))
        return PyErr_NoMemory() != NULL;
    sides[1].kept = sides[0].kept + sides[0].length;
    return true;
}

static PyObject *runs_array(const Side sides[2])
{
    int32_t count = runs_of(sides[0], sides[1], NULL), *runs = NEW(int32_t, 3 * count);
    if (runs)
        runs_of(sides[0], sides[1], runs);
    PyObject *result = int_array(runs, 3 * count);
    free(runs);
    return result;
}

static PyObject *released(Py_buffer *views, int count, PyObject *result)
{
    while (count--)
        PyBuffer_Release(views + count);
    return result;
}

static PyObject *py_line_starts(PyObject *module, PyObject *args)
{
    Py_buffer data;
    if (!PyArg_ParseTuple(args, "y*", &data))
        return NULL;
    if (!require(data.len <= INT32_MAX, "too many bytes"))
        return released(&data, 1, NULL);
    int32_t count = 0, *starts;
    Py_BEGIN_ALLOW_THREADS
    starts = line_starts(data.buf, (int32_t)data.len, &count);
    Py_END_ALLOW_THREADS
    PyObject *result = int_array(starts, (Py_ssize_t)count + 1);
    free(starts);
    return released(&data, 1, result);
}

/* On success the caller releases the four views. */
static bool parse_lines(PyObject *args, Py_buffer views[4], Lines *old, Lines *new)
{
    if (!PyArg_ParseTuple(args, "y*y*y*y*", views, views + 1, views + 2, views + 3))
        return false;
    if (as_lines(views, views + 1, old) && as_lines(views + 2, views + 3, new))
        return true;
    released(views, 4, NULL);
    return false;
}

static PyObject *py_intern_lines(PyObject *module, PyObject *args)
{
    Py_buffer views[4];
    Lines old, new;
    if (!parse_lines(args, views, &old, &new))
        return NULL;
    int32_t *tokens = NEW(int32_t, old.count + new.count);
    bool ok;
    Py_BEGIN_ALLOW_THREADS
    ok = tokens && intern_lines(old, new, hash_seed, tokens);
    Py_END_ALLOW_THREADS
    PyObject *first = int_array(ok ? tokens : NULL, old.count);
    PyObject *result =
        first ? Py_BuildValue("NN", first, int_array(tokens + old.count, new.count)) : NULL;
    free(tokens);
    return released(views, 4, result);
}

static PyObject *py_pair_lines(PyObject *module, PyObject *args)
{
    Py_buffer views[4];
    Lines old, new;
    if (!parse_lines(args, views, &old, &new))
        return NULL;
    int32_t *pairs = NEW(int32_t, 2 * MIN(old.count, new.count)), count;
    Py_BEGIN_ALLOW_THREADS
    count = pairs ? pair_lines(old, new, pairs) : -1;
    Py_END_ALLOW_THREADS
    PyObject *result = int_array(count < 0 ? NULL : pairs, 2 * count);
    free(pairs);
    return released(views, 4, result);
}

static PyObject *search(PyObject *args, bool counting)
{
    Py_buffer views[2];
    Side sides[2];
    const char *name;
    long long budget;
    if (!PyArg_ParseTuple(args, "y*y*sL", views, views + 1, &name, &budget))
        return NULL;
    Algorithm algorithm = !strcmp(name, "bits")    ? ONLY_BITS
                          : !strcmp(name, "myers") ? ONLY_MYERS
                                                   : AUTO;
    if (!require(algorithm != AUTO || !strcmp(name, "auto"), "unknown algorithm") ||
        !require(budget >= 0, "negative work limit") || !as_sides(views, sides))
        return released(views, 2, NULL);
    Search state = {.counting = counting, .exact = true};
    bool ok;
    Py_BEGIN_ALLOW_THREADS
    ok = search_run(&state, sides[0], sides[1], algorithm, budget);
    Py_END_ALLOW_THREADS
    long length = state.unplaced;
    for (int32_t i = 0; counting && i < sides[0].length; i++)
        length += sides[0].kept[i];
    PyObject *found = !ok ? PyErr_NoMemory() : counting ? PyLong_FromLong(length) : runs_array(sides);
    free(sides[0].kept);
    return released(views, 2, Py_BuildValue("NO", found, state.exact ? Py_True : Py_False));
}

static PyObject *py_common_length(PyObject *module, PyObject *args)
{
    return search(args, true);
}

static PyObject *py_common_runs(PyObject *module, PyObject *args)
{
    return search(args, false);
}

static bool runs_fit(const int32_t *runs, int32_t count, const Side sides[2])
{
    int64_t old_end = 0, new_end = 0;
    for (; count--; runs += 3) {
        if (runs[0] < old_end || runs[1] < new_end || runs[2] < 1)
            return false;
        old_end = (int64_t)runs[0] + runs[2], new_end = (int64_t)runs[1] + runs[2];
    }
    return old_end <= sides[0].length && new_end <= sides[1].length;
}

static PyObject *py_fewest_blocks(PyObject *module, PyObject *args)
{
    Py_buffer views[3];
    Side sides[2];
    if (!PyArg_ParseTuple(args, "y*y*y*", views, views + 1, views + 2))
        return NULL;
    if (!as_sides(views, sides))
        return released(views, 3, NULL);
    PyObject *result = NULL;
    int32_t count = int_count(views + 2) / 3;
    if (require(runs_fit(views[2].buf, count, sides), "runs do not fit the tokens")) {
        bool ok;
        Py_BEGIN_ALLOW_THREADS
        ok = fewest_blocks(sides[0], sides[1], views[2].buf, count);
        Py_END_ALLOW_THREADS
        result = ok ? runs_array(sides) : PyErr_NoMemory();
    }
    free(sides[0].kept);
    return released(views, 3, result);
}

static PyObject *span_list(Spans found)
{
    PyObject *list = PyList_New(found.count);
    for (int32_t i = 0; list && i < found.count; i++) {
        PyObject *span = Py_BuildValue("ii", found.spans[2 * i], found.spans[2 * i + 1]);
        if (!span || PyList_SetItem(list, i, span))
            Py_CLEAR(list);
    }
    return list;
}

/* Its texts are short, so it keeps the GIL. */
static PyObject *py_changed_spans(PyObject *module, PyObject *args)
{
    const char *old, *new, *name;
    Py_ssize_t old_size, new_size;
    if (!PyArg_ParseTuple(args, "s#s#s", &old, &old_size, &new, &new_size, &name) ||
        !require(old_size + new_size < MAX_ITEMS, "too many characters"))
        return NULL;
    Unit unit = !strcmp(name, "word") ? BY_WORD : !strcmp(name, "space") ? BY_SPACE : BY_CHARACTER;
    Spans found[2] = {{NEW(int32_t, old_size + 1), 0}, {NEW(int32_t, new_size + 1), 0}};
    double likeness;
    bool ok = found[0].spans && found[1].spans &&
              changed_spans((Text){old, (int32_t)old_size}, (Text){new, (int32_t)new_size}, unit,
                            hash_seed, found, &likeness);
    PyObject *first = ok ? span_list(found[0]) : PyErr_NoMemory();
    PyObject *result = first ? Py_BuildValue("NNd", first, span_list(found[1]), likeness) : NULL;
    free(found[0].spans);
    free(found[1].spans);
    return result;
}

static PyMethodDef methods[] = {
    {"line_starts", py_line_starts, METH_VARARGS, NULL},
    {"intern_lines", py_intern_lines, METH_VARARGS, NULL},
    {"common_length", py_common_length, METH_VARARGS, NULL},
    {"common_runs", py_common_runs, METH_VARARGS, NULL},
    {"fewest_blocks", py_fewest_blocks, METH_VARARGS, NULL},
    {"pair_lines", py_pair_lines, METH_VARARGS, NULL},
    {"changed_spans", py_changed_spans, METH_VARARGS, NULL},
    {NULL, NULL, 0, NULL},
};

static struct PyModuleDef definition = {
    PyModuleDef_HEAD_INIT,
    .m_name = "lcsdiff.engine._kernel",
    .m_size = -1,
    .m_methods = methods,
};

__attribute__((visibility("default"))) PyMODINIT_FUNC PyInit__kernel(void)
{
    PyObject *array = PyImport_ImportModule("array");
    array_type = array ? PyObject_GetAttrString(array, "array") : NULL;
    Py_XDECREF(array);
    /* Python's string hash is random, so no file can be written to collide in ours. */
    PyObject *salt = array_type ? PyUnicode_FromString(definition.m_name) : NULL;
    if (!salt)
        return NULL;
    hash_seed = (uint64_t)PyObject_Hash(salt);
    Py_DECREF(salt);
    return PyModule_Create(&definition);
}
