<?xml version="1.0" encoding="UTF-8"?>
<MDTO xmlns="https://www.nationaalarchief.nl/mdto" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
	xsi:schemaLocation="https://www.nationaalarchief.nl/mdto https://www.nationaalarchief.nl/mdto/MDTO-XML1.0.1.xsd">
	<bestand>
		<identificatie>
			<identificatieKenmerk>B-2017-0412</identificatieKenmerk>
			<identificatieBron>Zaaksysteem Zuiderwaard</identificatieBron>
		</identificatie>
		<naam>besluitenlijst.txt</naam>
		<omvang>237</omvang>
		<bestandsformaat>
			<begripLabel>Plain Text File</begripLabel>
			<begripCode>x-fmt/111</begripCode>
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
			<checksumWaarde>a27e81714be3132aced611a75e1bc2d94403bca7b66dc3e4508abcdbf710020b</checksumWaarde>
			<checksumDatum>2017-04-21T10:00:00</checksumDatum>
		</checksum>
		<isRepresentatieVan>
			<verwijzingNaam>Besluitenlijst van de raad van 16 maart 2017</verwijzingNaam>
			<verwijzingIdentificatie>
				<identificatieKenmerk>D-2017-0412</identificatieKenmerk>
				<identificatieBron>Zaaksysteem Zuiderwaard</identificatieBron>
			</verwijzingIdentificatie>
		</isRepresentatieVan>
	</bestand>
</MDTO>
