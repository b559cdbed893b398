<?xml version="1.0" encoding="UTF-8"?>
<MDTO xmlns="https://www.nationaalarchief.nl/mdto" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
	xsi:schemaLocation="https://www.nationaalarchief.nl/mdto https://www.nationaalarchief.nl/mdto/MDTO-XML1.0.1.xsd">
	<bestand>
		<identificatie>
			<identificatieKenmerk>B-2023-1204</identificatieKenmerk>
			<identificatieBron>Zaaksysteem Zuiderwaard</identificatieBron>
		</identificatie>
		<naam>eindafrekening.csv</naam>
		<omvang>65</omvang>
		<bestandsformaat>
			<begripLabel>Comma Separated Values</begripLabel>
			<begripCode>x-fmt/18</begripCode>
			<begripBegrippenlijst>
				<verwijzingNaam>PRONOM-register</verwijzingNaam>
			</begripBegrippenlijst>
		</bestandsformaat>
		<checksum>
			<checksumAlgoritme>
				<begripLabel>SHA-256</begripLabel>
				<begripBegrippenlijst>
					<verwijzingNaam>Begrippenlijst ChecksumAlgoritme MDTO</verwijzingNaam>
				</begripBegrippenlijst>
			</checksumAlgoritme>
			<checksumWaarde>782b3af76770db31b4ab2260654f1a79f1f5d13de80140fab9dbbd0c7c224c3a</checksumWaarde>
			<checksumDatum>2023-08-14T13:10:00</checksumDatum>
		</checksum>
		<isRepresentatieVan>
			<verwijzingNaam>Eindafrekening van het dak van Het Kraaiennest</verwijzingNaam>
			<verwijzingIdentificatie>
				<identificatieKenmerk>D-2023-1204</identificatieKenmerk>
				<identificatieBron>Zaaksysteem Zuiderwaard</identificatieBron>
			</verwijzingIdentificatie>
		</isRepresentatieVan>
	</bestand>
</MDTO>
