// OSQP's headers include this file, which its own build would generate. The wheel uses the
// defaults, int and double, so there is nothing to define.
