// Uses the file library from C++, on the examples' block.json, whose six faces have an area of 24.
#include <ssi/exchange.h>

#include <cmath>
#include <cstdio>

int main(int count, char **words)
{
    ssi_document *document = nullptr;
    ssi_model *model = nullptr;
    ssi_error error;
    if (ssi_document_read(words[count - 1], nullptr, &document, &error) != SSI_OK ||
        ssi_document_create_model(document, nullptr, &model, &error) != SSI_OK) {
        std::fprintf(stderr, "%s\n", error.message);
        return 1;
    }
    const double area = ssi_model_area(model);
    std::printf("area %g\n", area);
    ssi_model_free(model);
    ssi_document_free(document);
    return std::fabs(area - 24) < 1e-9 ? 0 : 1;
}
