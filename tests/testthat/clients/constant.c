/* A faulty user-supplied generator, which always gives the value last set. */

static double value;

double *user_unif_rand(void) { return &value; }

void set_value(double *given) { value = *given; }
