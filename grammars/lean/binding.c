// The module span_lsp.lean._grammar, which hands the parser's tables to py-tree-sitter.

#include <Python.h>

const void *tree_sitter_lean_outline(void);

static PyObject *language(PyObject *Py_UNUSED(module), PyObject *Py_UNUSED(arguments)) {
  return PyCapsule_New((void *)tree_sitter_lean_outline(), "tree_sitter.Language", NULL);
}

static PyMethodDef methods[] = {
    {"language", language, METH_NOARGS, "The outline grammar of Lean, for tree_sitter.Language."},
    {NULL, NULL, 0, NULL},
};

static struct PyModuleDef definition = {
    .m_base = PyModuleDef_HEAD_INIT,
    .m_name = "_grammar",
    .m_methods = methods,
};

PyMODINIT_FUNC PyInit__grammar(void) { return PyModuleDef_Init(&definition); }
