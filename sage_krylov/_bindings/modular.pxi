# The part of core.pyx that wraps the folder modular/.

class modular:
    """The functions of this module that also exist modulo any n, with the same names and parameters.

    Their matrices are over ``ring(n)``, and must not be given to any other function that divides.
    """

    product = staticmethod(product)

    @staticmethod
    def ring(n):
        cdef Field result = Field(2, ())
        result.value = cpp.make_ring(words_of(n))
        return result

    @staticmethod
    def change_ring(Matrix a not None, Field ring not None):
        return run_matrix(ring, cpp.later(cpp.change_ring(a.value, dereference(ring.value))))

    @staticmethod
    def inverse(Matrix a not None):
        return run_matrix(a.field, cpp.later(cpp.modular_inverse(a.value)))

    @staticmethod
    def determinant(Matrix a not None):
        return run_matrix(a.field, cpp.later(cpp.modular_determinant(a.value)))

    @staticmethod
    def characteristic_polynomial(Matrix a not None):
        return run_polynomial(a.field, cpp.later(cpp.modular_characteristic_polynomial(a.value)))

    @staticmethod
    def power(Matrix a not None, k, known):
        cdef cpp.Exponent exponent = exponent_of(k)
        return run_matrix(a.field, cpp.later(cpp.modular_power(a.value, exponent)))

    @staticmethod
    def apply_power(Matrix a not None, k, Matrix vectors not None, known):
        cdef cpp.Exponent exponent = exponent_of(k)
        return run_matrix(a.field, cpp.later(cpp.modular_apply_power(a.value, exponent, vectors.value)))

    @staticmethod
    def evaluate(Matrix a not None, Matrix f not None, known):
        return run_matrix(a.field, cpp.later(cpp.modular_evaluate(a.value, cpp.polynomial_of(f.value))))

    @staticmethod
    def krylov_iterates(Matrix a not None, Matrix u not None, cpp.Indices counts, int algorithm):
        return run_matrix(
            a.field, cpp.later(cpp.modular_iterates(a.value, u.value, counts, <cpp.KrylovAlgorithm>algorithm))
        )

    @staticmethod
    def polynomial_sum(Matrix g not None, Matrix h not None):
        return run_polynomial(g.field, cpp.later(cpp.polynomial_of(g.value) + cpp.polynomial_of(h.value)))

    @staticmethod
    def product_modulo(g, h, Matrix f not None):
        cdef cpp.Polynomials given = polynomials_of([g, h, f])
        return run_polynomial(f.field, cpp.later(cpp.modular_product_modulo(given[0], given[1], given[2])))

    @staticmethod
    def power_modulo(g, k, Matrix f not None):
        cdef cpp.Polynomials given = polynomials_of([g, f])
        cdef cpp.Exponent exponent = exponent_of(k)
        return run_polynomial(f.field, cpp.later(cpp.modular_power_modulo(given[0], exponent, given[1])))
