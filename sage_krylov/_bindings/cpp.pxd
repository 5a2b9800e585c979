# Declarations of the C++ library. Calls that return a class have no `except` of their own: see `store`.
from cpython.ref cimport PyObject
from libc.stdint cimport int64_t, uint64_t
from libcpp cimport bool as boolean
from libcpp.memory cimport shared_ptr, unique_ptr
from libcpp.string cimport string
from libcpp.vector cimport vector

ctypedef Py_ssize_t Index
ctypedef vector[Py_ssize_t] Indices

cdef extern from "bridge/host.hpp" namespace "sage_krylov::bridge" nogil:
    void raise_python_error()
    void store[T](T&, T) except +raise_python_error

    cdef cppclass PythonJob:
        PythonJob(PyObject*, PyObject*, PyObject*, PyObject*) except +raise_python_error
        boolean has_reported()
        int raise_kept_error() except 1

cdef extern from "long_run/tasks.hpp" namespace "sage_krylov" nogil:
    cdef cppclass Worker:
        pass

    cdef cppclass Writer:
        const char* data "bytes().data"()
        Index size "bytes().size"()

cdef extern from "bridge/long_run.hpp" namespace "sage_krylov::bridge" nogil:
    unique_ptr[Worker] make_worker(const char*, Index)
    void answer(Writer&, Worker&, const char*, Index, int) except +raise_python_error

cdef extern from "runtime/threads.hpp" namespace "sage_krylov" nogil:
    int get_num_threads()
    void set_num_threads(int) except +raise_python_error
    void refuse_num_threads(string) except +raise_python_error

cdef extern from "runtime/memory.hpp" namespace "sage_krylov" nogil:
    void require_memory(double) except +raise_python_error

cdef extern from "dense/kernels/select.hpp" namespace "sage_krylov" nogil:
    vector[string] available_kernels "sage_krylov::kernel_choice().names"() except +raise_python_error

    cdef cppclass Kernel "const sage_krylov::Kernel":
        const char* name
    Kernel* active_kernel "&sage_krylov::kernel_choice().active"() except +raise_python_error

cdef extern from "runtime/versions.hpp" namespace "sage_krylov" nogil:
    const char* version "SAGE_KRYLOV_VERSION"
    const char* compiled_flint_version()
    const char* compiled_ntl_version()

cdef extern from "dense/echelon.hpp" namespace "sage_krylov" nogil:
    cdef cppclass Field "const sage_krylov::Field":
        Index entry_bytes()
        Index entry_words()
    shared_ptr[Field] make_field "sage_krylov::Field::make"(vector[uint64_t]) except +raise_python_error

    cdef cppclass View "sage_krylov::ConstView":
        const unsigned char* data
        Index stride

    cdef cppclass Matrix:
        Index rows, cols
        Matrix row(Index)
        Matrix at(Index, Index)
        View col_range(Index, Index)
        View cols_from(Index)
        View view "operator sage_krylov::ConstView"()
    Matrix zero_matrix "sage_krylov::Matrix"(Field&, Index, Index)
    Matrix copy_of "sage_krylov::Matrix"(View)
    void narrow(Matrix, uint64_t*)
    Index first_nonzero(Matrix)
    Index last_nonzero(Matrix)
    boolean equal(Matrix&, Matrix&)
    Matrix transposed(Matrix&)
    Matrix gather_rows(Matrix&, Indices&)
    Matrix left_kernel(Matrix&)
    Matrix determinant(Matrix&)
    Matrix inverse(Matrix&)
    Indices row_rank_profile(Matrix&)

    cdef cppclass OptionalMatrix "std::optional<sage_krylov::Matrix>":
        boolean has_value()
        Matrix value()
    OptionalMatrix solve_left(Matrix&, Matrix&)

    cdef cppclass ReducedEchelonForm:
        Matrix rows
        Indices pivots
    ReducedEchelonForm reduced_echelon_form(Matrix&)

cdef extern from "dense/elimination/lu.hpp" namespace "sage_krylov" nogil:
    Indices factor_lu(Matrix&)

    cdef cppclass LuFactors:
        Matrix lower, upper
    LuFactors lu_factors(Matrix&)

cdef extern from "dense/fields/random.hpp" namespace "sage_krylov" nogil:
    cdef cppclass Random:
        Random(uint64_t)
        Matrix matrix(Field&, Index, Index)

cdef extern from "dense/extension.hpp" namespace "sage_krylov" nogil:
    shared_ptr[Field] make_extension_field(shared_ptr[Field], Matrix&) except +raise_python_error

cdef extern from "dense/fields/moduli.hpp" namespace "sage_krylov" nogil:
    boolean is_probable_prime(vector[uint64_t]) except +raise_python_error

cdef extern from "dense/product.hpp" namespace "sage_krylov" nogil:
    Matrix product(Matrix&, Matrix&)
    void subtract(Matrix&, Matrix&) except +raise_python_error

cdef extern from "bridge/buffers.hpp" namespace "sage_krylov::bridge" nogil:
    ctypedef int Item "sage_krylov::bridge::Item"

    cdef struct BufferLayout:
        Item item
        Index slot, pointer, stride
    void read_vector(Matrix, PyObject*, BufferLayout&) except +raise_python_error
    void read_buffer(Matrix&, PyObject*, BufferLayout&, boolean) except +raise_python_error
    void write_buffer(PyObject*, Matrix&, BufferLayout&, boolean) except +raise_python_error

cdef extern from "bridge/lists.hpp" namespace "sage_krylov::bridge":
    ctypedef int Storage "sage_krylov::bridge::Storage"

    cdef cppclass Elements:
        Elements(Field&, PyObject*, PyObject*, PyObject*, Storage, Index, Index) except +raise_python_error
    void read_dictionary(Matrix&, PyObject*, Elements&, boolean) except +raise_python_error
    void read_list(Matrix&, PyObject*, Elements&) except +raise_python_error
    PyObject* write_list(Matrix&, Elements*) except +raise_python_error
    PyObject* write_dictionary(Matrix&, Elements&) except +raise_python_error
    Index count_nonzero(Matrix&) except +raise_python_error
    Indices read_shift(PyObject*, Index) except +raise_python_error

cdef extern from "polymat/poly_matrix.hpp" namespace "sage_krylov" nogil:
    cdef cppclass Polynomial:
        View coefficients() const
        Index degree() const
        Polynomial operator+(const Polynomial&)  # no-cython-lint
        Polynomial operator%(const Polynomial&)  # no-cython-lint
    ctypedef vector[Polynomial] Polynomials
    Polynomial polynomial_of "sage_krylov::Polynomial"(Matrix&)
    Polynomial monomial "sage_krylov::Polynomial::monomial"(Field&, Index)
    unique_ptr[Polynomial] boxed "std::make_unique<sage_krylov::Polynomial>"(Polynomial)
    int compare(Polynomial&, Polynomial&)
    Polynomial product_of(Field&, Polynomials&)

    cdef cppclass SquarefreePart:
        Polynomial factor
        Index exponent
    vector[SquarefreePart] squarefree_parts(Polynomial)

    void append "sage_krylov::bridge::append"(Polynomials&, Polynomial) except +raise_python_error

    cdef cppclass Exponent:
        vector[uint64_t] magnitude
        boolean negative
    Polynomial power_of_x(Exponent&, Polynomial)

    cdef cppclass PolyMatrix:
        Index rows()
        Index cols()
        Indices lengths()
    PolyMatrix poly_matrix_of "sage_krylov::PolyMatrix"(Matrix, Indices&)
    void store_poly_matrix "sage_krylov::bridge::store"(PolyMatrix&, PolyMatrix&)
    Matrix expand(PolyMatrix&, Indices)

cdef extern from "bridge/polynomials.hpp" namespace "sage_krylov::bridge":
    ctypedef int PolynomialKind "sage_krylov::bridge::PolynomialKind"

    cdef struct PolynomialLayout:
        PolynomialKind kind
        Index slot, offset

    cdef struct Terms:
        double own, by_rows, by_columns

    cdef cppclass PolynomialRing:
        PolynomialRing(Field&, PolynomialLayout&, PyObject*, PyObject*, double) except +raise_python_error
        Terms count_terms(PyObject*, Index, Index) except +raise_python_error
        PolyMatrix read(PyObject*, Index, Index, boolean)
        PyObject* write(PolyMatrix&, boolean) except +raise_python_error

cdef extern from "polymat/popov_form.hpp" namespace "sage_krylov" nogil:
    ctypedef int Form "sage_krylov::Form"

    cdef cppclass CompactMatrix:
        PolyMatrix stored
        boolean is_transposed

    cdef cppclass RowForm:
        CompactMatrix form
        PolyMatrix transformation
    RowForm popov_form(PolyMatrix&, Indices&, Form, boolean)

cdef extern from "polymat/hermite_form.hpp" namespace "sage_krylov" nogil:
    RowForm hermite_form(PolyMatrix&, boolean)

cdef extern from "polymat/kernel_basis.hpp" namespace "sage_krylov" nogil:
    PolyMatrix rising_kernel_basis "sage_krylov::minimal_kernel_basis"(PolyMatrix&, Indices&)
    CompactMatrix minimal_kernel_basis(PolyMatrix&, Indices&, Form)
    CompactMatrix minimal_approximant_basis(PolyMatrix&, Indices&, Indices&, Form)

cdef extern from "polymat/interpolant_basis.hpp" namespace "sage_krylov" nogil:
    CompactMatrix minimal_interpolant_basis(PolyMatrix&, Matrix&, Indices&, Indices&, Form)

cdef extern from "polymat/relation_basis.hpp" namespace "sage_krylov" nogil:
    CompactMatrix minimal_relation_basis(PolyMatrix&, PolyMatrix&, Indices&, Form)

cdef extern from "polymat/product.hpp" namespace "sage_krylov" nogil:
    PolyMatrix poly_product "sage_krylov::product"(PolyMatrix&, PolyMatrix&)

cdef extern from "polymat/determinant.hpp" namespace "sage_krylov" nogil:
    Polynomial poly_determinant "sage_krylov::determinant"(PolyMatrix&)

cdef extern from "polymat/rank.hpp" namespace "sage_krylov" nogil:
    Index rank(PolyMatrix&) except +raise_python_error

cdef extern from "polymat/invariant_factors.hpp" namespace "sage_krylov" nogil:
    Polynomials poly_invariant_factors "sage_krylov::invariant_factors"(PolyMatrix&)

cdef extern from "polymat/series.hpp" namespace "sage_krylov" nogil:
    cdef cppclass OptionalPolyMatrix "std::optional<sage_krylov::PolyMatrix>":
        boolean has_value()
        PolyMatrix& value()
    OptionalPolyMatrix solve_left_series(PolyMatrix&, PolyMatrix&, Index)
    PolyMatrix inverse_series(PolyMatrix&, Index)

cdef extern from "polymat/division.hpp" namespace "sage_krylov" nogil:
    cdef cppclass Division:
        PolyMatrix quotient, remainder

    cdef cppclass OptionalDivision "std::optional<sage_krylov::Division>":
        boolean has_value()
        Division& value()
    OptionalDivision divide(PolyMatrix&, PolyMatrix&)

cdef extern from "polymat/minimal_recurrence.hpp" namespace "sage_krylov" nogil:
    Polynomial minimal_recurrence(Matrix&)

cdef extern from "polymat/hermite_diagonal.hpp" namespace "sage_krylov" nogil:
    Polynomials hermite_diagonal(PolyMatrix&)

cdef extern from "polymat/truncated_inverse.hpp" namespace "sage_krylov" nogil:
    PolyMatrix truncated_inverse(PolyMatrix&, Indices&)

cdef extern from "polymat/truncated_product.hpp" namespace "sage_krylov" nogil:
    PolyMatrix truncated_product(PolyMatrix&, PolyMatrix&, Indices&)

cdef extern from "krylov/fraction.hpp" namespace "sage_krylov" nogil:
    ctypedef int KrylovAlgorithm "sage_krylov::KrylovAlgorithm"

    cdef cppclass KrylovBasis:
        Matrix basis
        Indices indices

    cdef cppclass Fraction:
        PolyMatrix numerator, denominator
    KrylovBasis maximal_krylov_basis(Matrix&, Matrix&, KrylovAlgorithm)
    KrylovBasis shifted_krylov_basis(Matrix&, Matrix&, Indices&)
    Indices maximal_krylov_indices(Matrix&, Matrix&, KrylovAlgorithm)
    Matrix krylov_iterates(Matrix&, Matrix&, Indices&, KrylovAlgorithm)
    Polynomial vector_minpoly(Matrix&, Matrix&)
    Fraction krylov_fraction(Matrix&, Matrix&)

cdef extern from "krylov/orbit.hpp" namespace "sage_krylov" nogil:
    cdef cppclass OptionalPolynomial "std::optional<sage_krylov::Polynomial>":
        boolean has_value()
        Polynomial& value()
    OptionalPolynomial short_vector_minpoly(Matrix&, Matrix&, Index)

cdef extern from "krylov/kalman.hpp" namespace "sage_krylov" nogil:
    cdef cppclass Kalman:
        Matrix basis
        Indices sizes
    Kalman kalman_decomposition(Matrix&, Matrix&)
    Kalman kalman_decomposition(Matrix&, Matrix&, Matrix&)

cdef extern from "frobenius/power.hpp" namespace "sage_krylov" nogil:
    ctypedef int FrobeniusAlgorithm "sage_krylov::FrobeniusAlgorithm"
    ctypedef int CompanionFormat "sage_krylov::CompanionFormat"

    cdef cppclass Decomposition:
        Polynomials& invariants()
        Polynomial minimal_polynomial()
        Matrix basis(CompanionFormat)
        Matrix inverse_basis()
        Matrix evaluate(Polynomial)
        Matrix apply(Polynomial, Matrix&)
        Matrix apply_transposed(Polynomial, Matrix&)
        Matrix similarity(Decomposition&)
    unique_ptr[Decomposition] decompose "std::make_unique<sage_krylov::Decomposition>"(Matrix&, FrobeniusAlgorithm)
    unique_ptr[Decomposition] restore "std::make_unique<sage_krylov::Decomposition>"(Polynomials&, Matrix)
    Polynomials invariant_factors(Matrix&, FrobeniusAlgorithm)
    Polynomial characteristic_polynomial(Matrix&)

    cdef struct RouteCycles:
        double squaring
    RouteCycles route_cycles(Field&, Index)
    Matrix power(Matrix&, Exponent&, Decomposition*)
    Matrix evaluate(Matrix&, Polynomial, Decomposition*)
    Matrix apply_power(Matrix&, Exponent&, Matrix&, Decomposition*)

cdef extern from "canonical/residues.hpp" namespace "sage_krylov" nogil:
    cdef cppclass Modulus:
        const Polynomial& polynomial()
        Polynomial multiply(Polynomial&, Polynomial&)
        Polynomial power(Polynomial&, Exponent&)
    unique_ptr[Modulus] make_modulus "std::make_unique<sage_krylov::Modulus>"(Polynomial)
    Polynomial chinese_remainder(Polynomials&, Polynomials&)
    Polynomial weighted(Polynomial, Index)
    Matrix in_powers_of(Modulus&, Polynomial&, Index, Polynomial&)

cdef extern from "canonical/primary.hpp" namespace "sage_krylov" nogil:
    ctypedef int PrimaryBlock "sage_krylov::PrimaryBlock"

    cdef cppclass PrimaryPart:
        Polynomial factor
        Indices exponents
    void emplace "sage_krylov::bridge::emplace"(vector[PrimaryPart]&, Polynomial, Indices&) except +raise_python_error
    vector[PrimaryPart] primary_parts(Polynomials&)
    Matrix primary_basis(Decomposition&, vector[PrimaryPart]&, PrimaryBlock)
    Polynomial nilpotent_part(Polynomial)

cdef extern from "canonical/intertwiners.hpp" namespace "sage_krylov" nogil:
    cdef cppclass Intertwiners:
        Matrix basis_element(Index)
    unique_ptr[Intertwiners] make_intertwiners "std::make_unique<sage_krylov::Intertwiners>"(
        Decomposition&, Decomposition&
    )
    Index intertwiner_dimension(Polynomials&, Polynomials&) except +raise_python_error

cdef extern from "canonical/multiples.hpp" namespace "sage_krylov" nogil:
    cdef cppclass ResidueClass:
        Polynomial remainder, modulus

    cdef cppclass OptionalClass "std::optional<sage_krylov::ResidueClass>":
        boolean has_value()
        ResidueClass& value()
    OptionalClass polynomial_for_matrix(Decomposition&, Matrix&)
    OptionalClass polynomial_for_vector(Decomposition&, Matrix&, Matrix&, boolean)

cdef extern from "sparse/products/sparse_product.hpp" namespace "sage_krylov" nogil:
    cdef cppclass EntryList:
        EntryList(Field&, Index, Index) except +raise_python_error
        void reserve(Index) except +raise_python_error
    EntryList moved "std::move"(EntryList)

    cdef cppclass SparseMatrix:
        Index rows()
        Index cols()
        Index entries()
    SparseMatrix sparse_of "sage_krylov::SparseMatrix"(EntryList)
    SparseMatrix sparse_of "sage_krylov::SparseMatrix"(Matrix&)
    SparseMatrix transposed(SparseMatrix&)

    cdef cppclass SparseProduct:
        Matrix images_of(Matrix&)
    unique_ptr[SparseProduct] make_sparse_product "std::make_unique<sage_krylov::SparseProduct>"(SparseMatrix&)

cdef extern from "sparse/systems.hpp" namespace "sage_krylov" nogil:
    ctypedef int SparseAlgorithm "sage_krylov::SparseAlgorithm"

    cdef cppclass SparseOptions:
        SparseAlgorithm algorithm
        boolean proof
    Index sparse_rank "sage_krylov::rank"(SparseMatrix&, SparseOptions&) except +raise_python_error
    Matrix determinant(SparseMatrix&, SparseOptions&)
    Matrix right_kernel(SparseMatrix&, Index, SparseOptions&)
    OptionalMatrix solve_right(SparseMatrix&, Matrix&, SparseOptions&)

cdef extern from "sparse/invariants.hpp" namespace "sage_krylov" nogil:
    Polynomials invariant_factors(SparseMatrix&, SparseOptions&)
    Polynomial characteristic_polynomial(SparseMatrix&, SparseOptions&)
    Polynomial minimal_polynomial(SparseMatrix&, SparseOptions&)

cdef extern from "sparse/orbits.hpp" namespace "sage_krylov" nogil:
    Matrix krylov_iterates(SparseMatrix&, Matrix&, Indices&, SparseOptions&)
    Indices maximal_krylov_indices(SparseMatrix&, Matrix&, SparseOptions&)
    KrylovBasis maximal_krylov_basis(SparseMatrix&, Matrix&, SparseOptions&)
    Polynomial vector_minpoly(SparseMatrix&, Matrix&, SparseOptions&)
    Matrix apply_power(SparseMatrix&, Exponent&, Matrix&, SparseOptions&)

cdef extern from "bridge/sparse_arrays.hpp" namespace "sage_krylov::bridge" nogil:
    void read_integers(Matrix&, const int64_t*) except +raise_python_error
    void append_arrays(EntryList&, const int64_t*, const int64_t*, Matrix&) except +raise_python_error

cdef extern from "sparse/records.hpp" namespace "sage_krylov" nogil:
    string to_bytes(SparseMatrix&)
    SparseMatrix from_bytes(Field&, Index, Index, const char*, Index)

cdef extern from "bridge/lists.hpp" namespace "sage_krylov::bridge":
    void read_sparse_buffer(EntryList&, PyObject*, BufferLayout&, Index) except +raise_python_error
    void read_entries "sage_krylov::bridge::read_dictionary"(
        EntryList&, PyObject*, Elements&
    ) except +raise_python_error
    PyObject* write_entries "sage_krylov::bridge::write_dictionary"(SparseMatrix&, Elements&) except +raise_python_error

cdef extern from "rational/numbers/rational_polynomial.hpp" namespace "sage_krylov" nogil:
    cdef cppclass RationalMatrix:
        Index rows()
        Index cols()
        boolean is_integral()
    void store_rationals "sage_krylov::bridge::store"(RationalMatrix&, RationalMatrix&)
    boolean equal_rationals "sage_krylov::operator=="(RationalMatrix&, RationalMatrix&)
    RationalMatrix transposed(RationalMatrix&)
    RationalMatrix gather_rows(RationalMatrix&, Indices&)
    RationalMatrix product(RationalMatrix&, RationalMatrix&)
    RationalMatrix signed_sum(RationalMatrix&, Index, RationalMatrix&)

    cdef cppclass RationalPolynomial:
        RationalMatrix coefficients()
        RationalPolynomial operator+(RationalPolynomial&)  # no-cython-lint
        RationalPolynomial operator*(RationalPolynomial&)  # no-cython-lint
        RationalPolynomial operator%(RationalPolynomial&)  # no-cython-lint
    ctypedef vector[RationalPolynomial] RationalPolynomials
    RationalPolynomial polynomial_of_rationals "sage_krylov::RationalPolynomial"(RationalMatrix&)
    boolean equal_polynomials "std::equal_to<>()"(RationalPolynomials&, RationalPolynomials&)
    RationalPolynomial product_of(RationalPolynomials&)
    void append "sage_krylov::bridge::append"(RationalPolynomials&, RationalPolynomial) except +raise_python_error

cdef extern from "bridge/rational_text.hpp" namespace "sage_krylov::bridge" nogil:
    RationalMatrix from_text(const char*, Index, Index, Index, boolean)
    string to_text(RationalMatrix&, boolean)

cdef extern from "rational/elimination.hpp" namespace "sage_krylov" nogil:
    cdef cppclass OptionalRationalMatrix "std::optional<sage_krylov::RationalMatrix>":
        boolean has_value()
        RationalMatrix& value()
    OptionalRationalMatrix solve_left(RationalMatrix&, RationalMatrix&)
    RationalMatrix inverse(RationalMatrix&)

cdef extern from "rational/invariants.hpp" namespace "sage_krylov" nogil:
    RationalPolynomial characteristic_polynomial(RationalMatrix&)
    RationalPolynomial minimal_polynomial(RationalMatrix&)
    RationalPolynomials invariant_factors(RationalMatrix&, FrobeniusAlgorithm)
    RationalPolynomial vector_minpoly(RationalMatrix&, RationalMatrix&)

cdef extern from "rational/krylov.hpp" namespace "sage_krylov" nogil:
    cdef cppclass RationalKalman:
        RationalMatrix basis
        Indices sizes

    cdef cppclass RationalFraction:
        RationalMatrix numerator, denominator
        Indices degrees
    Indices maximal_krylov_indices(RationalMatrix&, RationalMatrix&, KrylovAlgorithm)
    RationalMatrix krylov_iterates(RationalMatrix&, RationalMatrix&, Indices&, KrylovAlgorithm)
    RationalKalman kalman_decomposition(RationalMatrix&, RationalMatrix&, RationalMatrix*)
    RationalFraction krylov_fraction(RationalMatrix&, RationalMatrix&)

cdef extern from "rational/power.hpp" namespace "sage_krylov" nogil:
    RationalMatrix power(RationalMatrix&, Exponent&, RationalPolynomial*)
    RationalMatrix evaluate(RationalMatrix&, RationalPolynomial)
    RationalMatrix apply_power(RationalMatrix&, Exponent&, RationalMatrix&)
    RationalPolynomial power_modulo(RationalPolynomial&, Exponent&, RationalPolynomial&)

cdef extern from "rational/frobenius.hpp" namespace "sage_krylov" nogil:
    RationalMatrix frobenius_generators(RationalMatrix&, RationalPolynomials&)
    RationalMatrix frobenius_basis(RationalMatrix&, RationalPolynomials&, RationalMatrix&, CompanionFormat)
    RationalMatrix dual_basis(RationalMatrix&, RationalPolynomials&, RationalMatrix&)
    RationalMatrix similarity(RationalMatrix&, RationalMatrix&)
    void require_frobenius_form(RationalMatrix&, RationalPolynomials&, RationalMatrix&) except +raise_python_error

    cdef cppclass RationalIntertwiners:
        Index dimension()
        RationalMatrix basis_element(Index, RationalMatrix&, RationalMatrix&)
    unique_ptr[RationalIntertwiners] make_rational_intertwiners "std::make_unique<sage_krylov::RationalIntertwiners>"(
        RationalPolynomials&, RationalPolynomials&
    )

cdef extern from "rational/primary.hpp" namespace "sage_krylov" nogil:
    cdef cppclass RationalPart:
        pass
    void emplace "sage_krylov::bridge::emplace"(
        vector[RationalPart]&, RationalPolynomial, Indices&
    ) except +raise_python_error
    RationalMatrix primary_basis(
        RationalMatrix&, RationalPolynomials&, RationalMatrix&, vector[RationalPart]&, PrimaryBlock
    )
    RationalPolynomial nilpotent_part(RationalPolynomial)

cdef extern from "modular/inverse.hpp" namespace "sage_krylov::modular" nogil:
    shared_ptr[Field] make_ring(vector[uint64_t]) except +raise_python_error
    Matrix change_ring(Matrix&, Field&)
    Matrix modular_inverse "sage_krylov::modular::inverse"(Matrix&)

cdef extern from "modular/invariants.hpp" nogil:
    Matrix modular_determinant "sage_krylov::modular::determinant"(Matrix&)
    Polynomial modular_characteristic_polynomial "sage_krylov::modular::characteristic_polynomial"(Matrix&)

cdef extern from "modular/power.hpp" nogil:
    Matrix modular_power "sage_krylov::modular::power"(Matrix&, Exponent&)
    Matrix modular_apply_power "sage_krylov::modular::apply_power"(Matrix&, Exponent&, Matrix&)
    Matrix modular_evaluate "sage_krylov::modular::evaluate"(Matrix&, Polynomial)
    Matrix modular_iterates "sage_krylov::modular::krylov_iterates"(Matrix&, Matrix&, Indices&, KrylovAlgorithm)
    Polynomial modular_product_modulo "sage_krylov::modular::product_modulo"(Polynomial&, Polynomial&, Polynomial&)
    Polynomial modular_power_modulo "sage_krylov::modular::power_modulo"(Polynomial&, Exponent&, Polynomial&)

# later(f(x)) does not call f. It returns an object that makes the call when it is called itself.
cdef extern from "bridge/host.hpp" namespace "sage_krylov::bridge" nogil:
    cdef cppclass Call[Result]:
        Result operator()()
    Call[Matrix] later "SAGE_KRYLOV_LATER"(Matrix)
    Call[PolyMatrix] later "SAGE_KRYLOV_LATER"(PolyMatrix)
    Call[CompactMatrix] later "SAGE_KRYLOV_LATER"(CompactMatrix)
    Call[RowForm] later "SAGE_KRYLOV_LATER"(RowForm)
    Call[Polynomial] later "SAGE_KRYLOV_LATER"(Polynomial)
    Call[Polynomials] later "SAGE_KRYLOV_LATER"(Polynomials)
    Call[KrylovBasis] later "SAGE_KRYLOV_LATER"(KrylovBasis)
    Call[RationalMatrix] later "SAGE_KRYLOV_LATER"(RationalMatrix)
    Call[RationalPolynomial] later "SAGE_KRYLOV_LATER"(RationalPolynomial)
